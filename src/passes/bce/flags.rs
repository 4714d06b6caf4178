//! Giving arithmetic the flag that its removed overflow check has earned.
//!
//! `llvm.sadd.with.overflow` without its check is a plain `add`, whose index LLVM can neither widen
//! nor vectorize. Past the check it is an `add nsw`. The call may also run where the check does not,
//! so the flagged result goes only to uses that lie behind the check, or that only feed such uses.

use super::fold::Fold;
use crate::analysis::conditions::CheckedArithmetic;
use crate::analysis::effects;
use crate::analysis::flow::{Flow, Loop};
use crate::llvm::{Block, Builder, Opcode, Value};
use crate::rewrite::tidy;

/// The most instructions that are looked at for one result.
const FUEL: u32 = 32;

/// A result of checked arithmetic, and the users that cannot see it overflow.
pub struct Flagged {
    result: Value,
    users: Vec<Value>,
    /// The calls that may now be given poison before the check, and so lose any `noundef`.
    calls: Vec<Value>,
}

/// For the parts that a fold drops. With a `scope`, only what is inside it changes.
pub fn plan(flow: &Flow, scope: Option<&Loop>, fold: &Fold) -> Vec<Flagged> {
    let is_inside = |inst: &Value| scope.is_none_or(|l| flow.defines(l.id, *inst));
    let flags = fold
        .gone
        .iter()
        .filter(|part| !part.is && CheckedArithmetic::behind(part.value, 1).is_some());
    let calls = flags.map(|part| part.value.operand(0)).filter(is_inside);
    let results = calls.flat_map(Value::users).filter(|user| user.extracted_field() == Some(0));
    let flagged = results.filter(is_inside).map(|result| {
        let mut shield = Shield { flow, fold, fuel: FUEL, calls: Vec::new() };
        let users = result.users().into_iter().filter(is_inside);
        let users = users.filter(|&user| shield.covers(result, user)).collect();
        Flagged { result, users, calls: shield.calls }
    });
    flagged.filter(|flagged| !flagged.users.is_empty()).collect()
}

struct Shield<'s> {
    flow: &'s Flow,
    fold: &'s Fold,
    fuel: u32,
    calls: Vec<Value>,
}

impl Shield<'_> {
    /// Whether it can matter what `user` gets for `value` only once the check has passed.
    fn covers(&mut self, value: Value, user: Value) -> bool {
        let Some(fuel) = self.fuel.checked_sub(1) else { return false };
        self.fuel = fuel;
        let check = self.fold.check;
        let (from, to) = (self.fold.block(), check.branch.target(check.passes));
        let is_behind =
            |block: Block| self.flow.predecessors(to) == [from] && self.flow.dominates(to, block);
        if user.is(Opcode::Phi) {
            let mut edges = user.incoming().filter(|&(entry, _)| entry == value);
            return edges.all(|(_, edge)| is_behind(edge) || (edge, user.parent()) == (from, to));
        }
        if is_behind(user.parent()) || user == check.branch.instruction && self.fold.is_whole() {
            return true;
        } else if !effects::is_total(user) {
            return false;
        }
        self.calls.extend(user.is(Opcode::Call).then_some(user));
        user.users().into_iter().all(|next| self.covers(user, next))
    }
}

impl Flagged {
    /// Changes the instructions that `copy` leads to. Returns one that may have lost its last use.
    pub fn apply(&self, copy: impl Fn(Value) -> Value) -> Value {
        let result = copy(self.result);
        let CheckedArithmetic { opcode, sign, operands: [a, b] } =
            CheckedArithmetic::behind(result, 0).expect("the plan found it so");
        let plain = Builder::before(result).binary(opcode, a, b).with_no_wrap(sign);
        self.users.iter().for_each(|&user| copy(user).replace_operand(result, plain));
        self.calls.iter().for_each(|&call| copy(call).drop_ub_promises());
        tidy::erase_unused([plain]);
        result
    }
}
