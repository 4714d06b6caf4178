//! Hoisting invariants into the preheader, in dominance order, so that operands go first.
//!
//! An instruction moves if it cannot trap there, or if the loop is certain to run it. One that
//! moves on speculation loses the promises that would make a needless run undefined.

use super::memory::{LoopMemory, Way};
use super::refusal::Refusal;
use super::regroup;
use crate::analysis::effects;
use crate::llvm::{Block, Opcode, Trait, Value};

#[derive(PartialEq)]
enum Grounds {
    Certain,
    Harmless,
}

pub fn run(memory: &LoopMemory, preheader: Block, regroups: bool) {
    let &LoopMemory { function, flow, l, .. } = memory;
    let (certain, end) = (effects::certain_to_run(flow, l), preheader.terminator());
    for inst in memory.own_instructions() {
        if inst.block().is_none() || !effects::is_computation(inst) {
            continue;
        }
        if inst.operands().any(|operand| flow.defines(l.id, operand)) {
            if let Some(plan) = regroups.then(|| regroup::plan(function, flow, l, inst)).flatten() {
                function.passed(
                    l.site_of(inst),
                    "Regrouped",
                    "regrouped, so that its invariant part leaves the loop",
                );
                plan.apply(end);
                function.changed();
            }
            continue;
        }
        match plan(memory, inst, certain.contains(&inst), end) {
            Ok(grounds) => {
                function.passed(
                    l.site_of(inst),
                    "Hoisted",
                    format_args!("{} hoisted out of the loop", noun(inst)),
                );
                apply(memory, inst, grounds, end);
            }
            Err(refusal) => refusal.report(function, l.site_of(inst)),
        }
    }
}

fn noun(inst: Value) -> &'static str {
    match inst.opcode() {
        Some(Opcode::Load) => "load",
        Some(Opcode::Call) => "call",
        _ => "computation",
    }
}

fn plan(
    memory: &LoopMemory,
    inst: Value,
    is_certain: bool,
    end: Value,
) -> Result<Grounds, Refusal> {
    if inst.may(&[Trait::Reads]) {
        memory.check_unwritten(inst, Way::Up)?;
    }
    if is_certain {
        Ok(Grounds::Certain)
    } else if effects::may_speculate(memory.function, inst, end) {
        Ok(Grounds::Harmless)
    } else {
        Err(Refusal::MayTrap)
    }
}

fn apply(memory: &LoopMemory, inst: Value, grounds: Grounds, end: Value) {
    if grounds == Grounds::Harmless {
        inst.drop_ub_promises();
    }
    if memory.declares_scopes {
        inst.drop_scopes();
    }
    inst.copy_metadata("llvm.access.group", None);
    inst.move_before(end);
    inst.forget_line();
    memory.function.changed();
}
