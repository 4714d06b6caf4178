//! Moving what only an original loop needs behind its guard.
//!
//! LLVM computes the limits of checks before their loop. The fast copy has no use for them, and the
//! code generator does not sink them all.

use super::apply::VERSIONED;
use crate::analysis::effects;
use crate::analysis::flow::{Flow, Loop};
use crate::llvm::{Opcode, Trait, Value};
use crate::rewrite::versioning::{FALLBACK, is_marked};

/// A value with more users than this stays.
const MOST_USERS: usize = 32;

pub fn run(flow: &Flow) {
    let is_original = |l: &Loop| is_marked(l, FALLBACK) && is_marked(l, VERSIONED);
    let is_outermost = |l: &Loop| l.parent.is_none_or(|outer| !is_original(&flow[outer]));
    flow.loops().iter().filter(|l| is_original(l) && is_outermost(l)).for_each(|l| sink(flow, l));
}

fn sink(flow: &Flow, l: &Loop) {
    let Some(entry) = l.preheader else { return };
    let is_behind = |value: Value, user: Value| match user.is(Opcode::Phi) {
        true => user.incoming().all(|(v, from)| v != value || flow.dominates(entry, from)),
        false => flow.dominates(entry, user.parent()) && !user.may(&[Trait::ExceptionPad]),
    };
    let mut work: Vec<Value> = l.instructions().flat_map(Value::operands).collect();
    while let Some(value) = work.pop() {
        let is_before = |block| block != entry && flow.loop_of(block) == l.parent;
        if value.block().is_some_and(is_before) && effects::is_repeatable(value) {
            let users = value.some_users(MOST_USERS + 1);
            if users.len() <= MOST_USERS && users.into_iter().all(|user| is_behind(value, user)) {
                value.move_before(entry.insertion_point().expect("a preheader ends in a jump"));
                work.extend(value.operands());
            }
        }
    }
}
