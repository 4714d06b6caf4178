//! Whether LLVM's vectorizer is likely to take a loop.

use super::thresholds::{FEWEST_VECTOR_TRIPS, LONGEST_VECTOR_STEP};
use super::work;
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::range::{Leaf, Model};
use crate::analysis::{effects, operands};
use crate::llvm::{Block, Flag, Opcode, OrderedSet, Value};

/// Whether LLVM's vectorizer might take the loop, once the exits that are `gone` are: it is long
/// enough, makes no call, walks memory in short steps, and carries nothing but counters and sums.
pub fn looks_vectorizable(model: &mut Model, l: &Loop, gone: impl Fn(Block) -> bool) -> bool {
    if l.height > 1
        || l.exits.iter().filter(|&&(from, _)| !gone(from)).count() != 1
        || work::trips(model, l.id) < FEWEST_VECTOR_TRIPS
    {
        return false;
    }
    let (flow, failures) = (model.context.flow, model.context.failures);
    let stays = |&inst: &Value| {
        let entry = flow.immediate_dominator(inst.parent());
        !failures.is_detour(inst.parent()) || !entry.is_some_and(&gone)
    };
    work::own(l).filter(stays).all(|inst| match inst.access() {
        Some((pointer, _)) => {
            let mut place = model.at_access(inst);
            let address = place.residue(pointer);
            let address = place.unwrap(&address, l.id).0;
            address.atoms().filter(|&atom| model.varies_in(atom, l.id)).all(|atom| {
                let step = address.split(atom).0.as_constant();
                matches!(model.terms().leaf(atom), Some(Leaf::Iteration(_) | Leaf::Rise { .. }))
                    && step.is_some_and(|step| step.abs() <= LONGEST_VECTOR_STEP)
            })
        }
        None if inst.is(Opcode::Phi) && inst.parent() == l.header => {
            model.variable(inst).is_some()
                || is_reduction(inst)
                || feeds_itself(model.context.flow, l, inst) == Some(false)
        }
        None => !(inst.is(Opcode::Call) && inst.intrinsic().is_none() || effects::may_stop(inst)),
    })
}

/// Whether a loop combines `phi` with other values in a way whose order does not matter.
fn is_reduction(phi: Value) -> bool {
    use Opcode::*;
    let combines = |value: Value| match value.opcode() {
        Some(Add | Sub | Mul | And | Or | Xor | Select | Phi) => true,
        Some(Call) => {
            value.intrinsic().is_some_and(|name| name.contains("min") || name.contains("max"))
        }
        _ => false,
    } || value.has(Flag::Reassociate);
    operands::within(phi.operands().filter(|&next| next != phi), 4, combines).contains(&phi)
}

/// Whether the result of `inst` goes into its own operands in a later iteration. `None` if it has
/// too many users to tell.
pub fn feeds_itself(flow: &Flow, l: &Loop, inst: Value) -> Option<bool> {
    const MOST_USERS: usize = 48;
    let mut users = OrderedSet::from_iter([inst]);
    for n in 0..MOST_USERS {
        let Some(&value) = users.get_index(n) else { break };
        users.extend(
            value.some_users(MOST_USERS).into_iter().filter(|&user| flow.defines(l.id, user)),
        );
    }
    let feeds = inst.operands().any(|operand| users.contains(&operand));
    (feeds || users.len() <= MOST_USERS).then_some(feeds)
}
