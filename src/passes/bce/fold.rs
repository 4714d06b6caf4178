//! Dropping parts of a branch's condition.

use super::survey::Question;
use crate::analysis::conditions::Conditions;
use crate::analysis::failures::Check;
use crate::llvm::{Block, Builder, Function, Value};
use crate::rewrite::audit;

/// A branch without some parts of its condition.
pub struct Fold {
    pub check: Check,
    kept: Conditions,
    pub gone: Conditions,
}

impl Fold {
    /// Drops the parts for which `gone` is true. `None` if there are none.
    pub fn of(question: &Question, gone: impl Iterator<Item = bool>) -> Option<Fold> {
        let (mut kept, mut dropped) = <(Conditions, Conditions)>::default();
        for (&part, is_gone) in question.parts.iter().zip(gone) {
            if is_gone { &mut dropped } else { &mut kept }.push(part);
        }
        (!dropped.is_empty()).then_some(Fold { check: question.check, kept, gone: dropped })
    }

    pub fn keeping(check: Check, kept: Conditions) -> Fold {
        Fold { check, kept, gone: Conditions::new() }
    }

    pub fn is_whole(&self) -> bool {
        self.kept.is_empty()
    }

    pub fn block(&self) -> Block {
        self.check.branch.instruction.parent()
    }

    /// Changes the branch, or its copy, where the dropped parts are known to hold. Returns its old
    /// condition. No edge changes.
    pub fn apply(&self, function: &Function, copy: impl Fn(Value) -> Value) -> Value {
        let old = self.rewrite(&copy);
        let claim = "the test that was removed here passes";
        audit::same_condition(function, copy(self.check.branch.instruction), old, claim);
        old
    }

    /// The same, where another test takes over from the dropped parts.
    pub fn rewrite(&self, copy: impl Fn(Value) -> Value) -> Value {
        let branch = copy(self.check.branch.instruction);
        let (builder, old) = (Builder::before(branch), branch.operand(0));
        let passes = self.check.passes;
        // Selects, so that a later part may still be poison where an earlier one fails.
        let parts = self.kept.iter().map(|part| {
            if part.is == passes { copy(part.value) } else { builder.not(copy(part.value)) }
        });
        let join = |a, b| match passes {
            true => builder.select(a, b, builder.boolean(false)),
            false => builder.select(a, builder.boolean(true), b),
        };
        branch.set_operand(0, parts.reduce(join).unwrap_or(builder.boolean(passes)));
        old
    }
}
