//! Dropping a minimum or maximum that a removed check shows to do nothing.
//!
//! A reader that takes `data[min(pos, len)..]` and then tests for room is at `pos` wherever the test
//! has passed. The clamp would keep the fast copy from the vectorizer.

use super::fold::Fold;
use crate::analysis::flow::Loop;
use crate::analysis::range::Model;
use crate::analysis::{effects, operands};
use crate::llvm::{Function, Predicate, Sign, Value};
use crate::rewrite::audit;

/// How far a check's operands are followed.
const DEEPEST: u32 = 3;

/// A clamp, the operand that it gives behind a check, and its users there.
pub struct Idle {
    clamp: Value,
    given: Value,
    users: Vec<Value>,
}

pub fn plan(model: &mut Model, scope: &Loop, fold: &Fold) -> Vec<Idle> {
    let (flow, behind) = (model.context.flow, fold.check.branch.target(fold.check.passes));
    let sources = operands::within(fold.gone.iter().map(|p| p.value), DEEPEST, effects::is_pure);
    let idle = |clamp: Value| {
        let (sign, way) = match clamp.intrinsic()? {
            "umin" => (Sign::Unsigned, 1),
            "smin" => (Sign::Signed, 1),
            "umax" => (Sign::Unsigned, -1),
            "smax" => (Sign::Signed, -1),
            _ => return None,
        };
        let mut place = model.before(behind.insertion_point()?);
        // A result that differs from one operand is the other.
        let mut differs = |n: &usize| {
            let distance = place.difference(clamp, clamp.operand(*n), sign) * way;
            place.is_defined(clamp) && place.proves(&(distance - 1))
        };
        let given = clamp.operand(1 - (0..2).find(&mut differs)?);
        let is_behind = |user: &Value| {
            flow.defines(scope.id, *user)
                && flow.dominates(behind, user.parent())
                && effects::is_pure(*user)
        };
        Some(Idle { clamp, given, users: clamp.users().into_iter().filter(is_behind).collect() })
    };
    let clamps = fold.block().instructions().filter(|inst| sources.contains(inst));
    clamps.filter_map(idle).collect()
}

impl Idle {
    /// Returns the clamp, which may now be unused.
    pub fn apply(&self, function: &Function, copy: impl Fn(Value) -> Value) -> Value {
        let (clamp, given) = (copy(self.clamp), copy(self.given));
        for user in self.users.iter().map(|&user| copy(user)) {
            audit::require(function, user, "this minimum or maximum does nothing", |builder| {
                builder.compare(Predicate::Equal, clamp, given)
            });
            user.replace_operand(clamp, given);
        }
        clamp
    }
}
