//! Sinking what is used only after the loop into the exits that use it.
//!
//! Each exit gets one copy, on that exit's values of the operands. The original ran, with those
//! operands, on the way there, so the copy cannot newly trap. Only one exit is taken, so a `freeze`
//! is still one value.

use super::memory::{LoopMemory, Way};
use crate::analysis::effects;
use crate::llvm::{Block, Builder, Map, Opcode, OrderedSet, Trait, Value};

/// The most copies that one instruction becomes.
const MOST_COPIES: usize = 8;

pub fn run(memory: &LoopMemory) {
    let is_read_only = memory.is_read_only();
    // Backwards, so that an instruction's operands can follow it.
    for inst in memory.own_instructions().into_iter().rev() {
        if let Some(phis) = plan(memory, inst, is_read_only) {
            let message = "sunk below the loop, because only the last value is used";
            memory.function.passed(memory.l.site_of(inst), "Sunk", message);
            let mut copies = Map::default();
            for phi in phis {
                let exit = phi.parent();
                phi.replace(*copies.entry(exit).or_insert_with(|| sink(memory, inst, exit)));
            }
            inst.erase();
            memory.function.changed();
        }
    }
}

/// The exit phis that are all the uses of `inst`.
fn plan(memory: &LoopMemory, inst: Value, is_read_only: bool) -> Option<OrderedSet<Value>> {
    let &LoopMemory { function, flow, l, .. } = memory;
    let only_passes_on = |user: &Value| {
        user.is(Opcode::Phi)
            && !flow.defines(l.id, *user)
            && user.incoming().all(|(value, from)| value == inst && flow.contains(l.id, from))
            && user.parent().insertion_point().is_some()
    };
    if !effects::is_computation(inst)
        || inst.may(&[Trait::AmongFunclets])
        || !inst.has_users()
        || !inst.some_users(1).iter().all(only_passes_on)
    {
        return None;
    }
    let phis: OrderedSet<Value> = inst.users().into_iter().collect();
    let most = if function.optimises_for_size() { 1 } else { MOST_COPIES };
    // Alias analysis compares addresses within one iteration, which is the one that matters here,
    // but an inner loop or cycle may follow the load in it.
    let is_intact = || {
        is_read_only
            || l.height == 1 && !l.irreducible && memory.check_unwritten(inst, Way::Down).is_ok()
    };
    let movable = phis.len() <= most
        && phis.iter().all(only_passes_on)
        && inst.operands().all(|operand| !operand.ty().is_token_like())
        // A coroutine's frame may be gone once it has suspended.
        && (!inst.may(&[Trait::Reads]) || !function.has_attribute("presplitcoroutine") && is_intact());
    movable.then_some(phis)
}

fn sink(memory: &LoopMemory, inst: Value, exit: Block) -> Value {
    let flow = memory.flow;
    let copy = inst.clone_before(exit.insertion_point().expect("the plan checked the exit"));
    for (n, operand) in inst.operands().enumerate() {
        let own = operand.block().and_then(|block| flow.loop_of(block));
        if own.is_some_and(|own| !flow.contains(own, exit)) {
            copy.set_operand(n, at_exit(operand, exit));
        }
    }
    if memory.declares_scopes {
        copy.drop_scopes();
    }
    copy
}

/// The phi through which `value` leaves its loop for `exit`.
fn at_exit(value: Value, exit: Block) -> Value {
    exit.phis()
        .find(|phi| !phi.has_flags() && phi.operands().all(|entry| entry == value))
        .unwrap_or_else(|| {
            let phi = Builder::phi(exit, value.ty());
            exit.predecessors().into_iter().for_each(|from| phi.add_incoming(value, from));
            phi.named(&format!("{}.lcssa", value.name()))
        })
}
