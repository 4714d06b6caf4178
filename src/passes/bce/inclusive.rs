//! Plain counters for inclusive ranges.

use super::fold::Fold;
use super::survey::Question;
use crate::analysis::conditions;
use crate::analysis::failures::{Check, Kind};
use crate::analysis::flow::Loop;
use crate::analysis::induction::{self, Link};
use crate::analysis::range::Model;
use crate::arith::Reach;
use crate::llvm::{Builder, Function, Opcode, Value};
use crate::rewrite::clone::CloneMap;

/// A counter that stops short of wrapping, `i += (i < last)`, in a loop that goes on only while
/// `i < last`. In the fast copy it becomes a plain counter, which LLVM can count and vectorize.
pub struct Inclusive {
    phi: Value,
    next: Value,
    step: i128,
    exit: Option<Fold>,
}

impl Inclusive {
    pub fn find(model: &mut Model, l: &Loop) -> Option<Inclusive> {
        let (phi, next, step) = l.header.phis().find_map(|phi| {
            let (_, variable) = model.variable(phi).filter(|(_, v)| v.web.len() == 1)?;
            let Link::Add { amount, negated, .. } = variable.web[0] else { return None };
            let step = induction::settled_amount(model.context.flow, l, amount)
                .filter(|_| !variable.next.is(Opcode::ExtractValue))?;
            Some((phi, variable.next, if negated { -step } else { step }))
        })?;
        let (_, latch) = l.ends()?;
        let (branch, onward) =
            (latch.terminator().as_branch()?, conditions::on_edge(latch, l.header)?);
        let question = Question::about(Check { branch, passes: onward.is, kind: Kind::Returns });
        let answers = question.answer(model, Reach::Proof);
        Some(Inclusive {
            phi,
            next,
            step,
            exit: Fold::of(&question, answers.iter().map(Result::is_ok)),
        })
    }

    /// Returns the instructions that may have lost their last use.
    pub fn apply(&self, function: &Function, fast: &CloneMap) -> Vec<Value> {
        let (phi, next) = (fast.value(self.phi), fast.value(self.next));
        let plain = Builder::before(next).add(phi, phi.ty().constant(self.step));
        phi.replace_operand(next, plain);
        self.exit
            .iter()
            .map(|exit| exit.apply(function, |value| fast.value(value)))
            .chain([next])
            .collect()
    }
}
