//! Removing an atom by trying each value that it may have.

use super::{Answer, Proof, Reach, Solver};
use crate::analysis::conditions::{self, Condition};
use crate::analysis::range::atoms::Case;
use crate::analysis::range::{Atom, AtomId, Model, Poly};
use crate::llvm::{Opcode, Sign, Value};

impl Solver<'_, '_> {
    /// The values that `x` may have, if it is a minimum, a maximum, a select or a phi.
    pub(super) fn cases(&mut self, x: AtomId) -> Option<Vec<Case>> {
        let meaning = self.model.meaning(x);
        let arms = match *self.model.atom(x) {
            Atom::Read(value, sign) if meaning.wraps.is_none() => self.model.arms(value, sign),
            _ => None,
        };
        let Some(arms) = arms else {
            return Some(meaning.cases.clone()).filter(|cases| !cases.is_empty());
        };
        let mut cases = Vec::new();
        for (value, given) in arms {
            if !given.iter().any(|part| self.assumed.contains(&part.negated())) {
                let facts = given.into_iter().flat_map(|part| self.model.facts_of(part)).collect();
                cases.push(Case { value, facts });
            }
        }
        Some(cases)
    }

    pub(super) fn each_case(
        &mut self,
        goal: &Poly,
        x: AtomId,
        cases: Vec<Case>,
        reach: Reach,
        depth: u32,
    ) -> Answer {
        cases.into_iter().try_fold(Proof::ALWAYS, |proof, case| {
            let tried = std::mem::take(&mut self.tried);
            self.facts.push(case.facts.into());
            let answer = self.step(goal.substitute(x, &case.value), reach, depth);
            self.facts.pop();
            self.tried = tried;
            Ok(proof.and(answer?))
        })
    }
}

impl Model<'_> {
    /// The values of a truth value, a select or a phi that joins paths of one iteration, each with
    /// conditions that hold when it is chosen.
    fn arms(&mut self, value: Value, sign: Sign) -> Option<Vec<(Poly, Vec<Condition>)>> {
        const MOST_ARMS: usize = 4;
        let flow = self.context.flow;
        let when = |value, is| Condition { value, is }.parts().to_vec();
        if value.ty().int_width() == Some(1) {
            let one = if sign == Sign::Signed { -1 } else { 1 };
            return Some(vec![(one.into(), when(value, true)), (0.into(), when(value, false))]);
        }
        if value.is(Opcode::Select) {
            let mut arm =
                |n, is| (self.reading(value.operand(n), sign), when(value.operand(0), is));
            return Some(vec![arm(1, true), arm(2, false)]);
        }
        if !value.is(Opcode::Phi) || value.operand_count() > MOST_ARMS {
            return None;
        }
        let (join, mut arms) = (value.home(), Vec::new());
        let fork = flow.immediate_dominator(join)?;
        for (arm, from) in value.incoming() {
            if flow.loop_of(from) != flow.loop_of(join) || flow.rank(from)? >= flow.rank(join)? {
                return None;
            }
            let chain = std::iter::successors(Some(from), |&block| flow.immediate_dominator(block));
            let path = chain.take(MOST_ARMS).take_while(|&block| block != fork);
            let earlier = path
                .filter_map(|block| conditions::on_entry(flow, block))
                .filter(|&(tested, _)| flow.loop_of(tested) == flow.loop_of(join))
                .map(|(_, condition)| condition);
            let given = conditions::on_edge(from, join).into_iter().chain(earlier);
            arms.push((self.reading(arm, sign), given.flat_map(Condition::parts).collect()));
        }
        Some(arms)
    }
}
