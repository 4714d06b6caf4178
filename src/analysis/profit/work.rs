//! The size of a loop, how often it goes round, and what its code costs.

use super::pressure;
use super::thresholds::*;
use crate::analysis::conditions;
use crate::analysis::flow::{Loop, LoopId};
use crate::analysis::operands;
use crate::analysis::range::Model;
use crate::llvm::{Block, Function, Opcode, Trait, Value};

/// The program's own instructions in some blocks. An audit's do not count, so that an audited build
/// makes the same choices as far as it can.
pub fn own_in(blocks: &[Block]) -> impl Iterator<Item = Value> {
    blocks.iter().flat_map(|block| block.instructions()).filter(|inst| !inst.may(&[Trait::Audit]))
}

pub fn own(l: &Loop) -> impl Iterator<Item = Value> {
    own_in(&l.blocks)
}

/// The instructions that a copy of the loop adds.
pub fn size(l: &Loop) -> usize {
    own(l).count()
}

/// About how many of them the machine executes.
pub fn machine_size(l: &Loop) -> usize {
    let is_free = |inst: Value| {
        inst.is(Opcode::Phi)
            || pressure::folds_into_users(inst)
            || inst.is(Opcode::Br) && inst.as_branch().is_none()
    };
    own(l).filter(|&inst| !is_free(inst)).count().max(1)
}

/// Whether a block seldom or never runs, by the profile or by its function's attribute.
pub fn is_cold(function: &Function, block: Block) -> bool {
    function.profile_count(block).map_or_else(|| function.has_attribute("cold"), |count| count == 0)
}

/// The cost of an instruction, where an addition is 1.
fn cost_of(inst: Value) -> f64 {
    use Opcode::*;
    match inst.opcode() {
        Some(Phi | GetElementPtr | Trunc | ZExt | Freeze | PtrToInt | ExtractValue) => FOLDED_COST,
        Some(Br) if inst.as_branch().is_none() => 0.0,
        Some(UDiv | SDiv | URem | SRem | FDiv) if !inst.operand(1).is_constant() => DIVISION_COST,
        Some(Call | Invoke) => match inst.intrinsic() {
            Some(name) if name.starts_with("mem") => BLOCK_COPY_COST,
            Some(_) if inst.ty().is_void() => 0.0,
            Some(_) => 1.0,
            None => CALL_COST,
        },
        _ => 1.0,
    }
}

/// The mean number of iterations: by the function's profile, or else by the weights on the loop's
/// only exit.
pub fn profiled_trips(function: &Function, l: &Loop) -> Option<f64> {
    let entries = l.preheader.and_then(|preheader| function.profile_count(preheader));
    if let Some((iterations, entries)) = function.profile_count(l.header).zip(entries) {
        return (entries > 0).then(|| iterations as f64 / entries as f64);
    }
    let &[(from, to)] = &l.exits[..] else { return None };
    let test = from.terminator();
    let [a, b] = test.branch_weights()?;
    let leaves = if test.as_branch()?.if_true == to { a } else { b };
    Some((a + b) as f64 / leaves.max(1) as f64)
}

/// The usual number of iterations of a loop: by the profile, by its count, or assumed.
pub fn trips(model: &mut Model, id: LoopId) -> f64 {
    let l = &model.context.flow[id];
    if let Some(trips) = profiled_trips(model.context.function, l) {
        return trips;
    }
    let assumed = if leaves_early(model, l) { ASSUMED_SEARCH } else { ASSUMED_TRIPS };
    let counts = model.exit_counts(id);
    let bounds = counts.iter().filter(|exit| exit.needs.is_empty()).map(|exit| {
        match exit.count.as_constant() {
            Some(count) => count as f64 + 1.0,
            None => assumed.min(exit.most as f64 + 1.0),
        }
    });
    bounds.reduce(f64::min).unwrap_or(assumed)
}

/// How often a block runs for each entry into the loop `scope`.
pub fn frequency(model: &mut Model, scope: &Loop, block: Block) -> f64 {
    let flow = model.context.flow;
    if model.context.failures.is_detour(block) {
        return 0.0;
    }
    let (mut frequency, mut block) = (1.0, block);
    for id in flow.outwards(flow.loop_of(block)).take_while(|&id| id >= scope.id) {
        frequency *= trips(model, id)
            * if flow.runs_every_iteration(id, block) { 1.0 } else { CONDITIONAL_SHARE };
        block = flow[id].header;
    }
    frequency
}

/// The cost of everything in a loop, for each entry into it.
pub fn of_loop(model: &mut Model, l: &Loop) -> f64 {
    let work_in =
        |block: &Block| frequency(model, l, *block) * own_in(&[*block]).map(cost_of).sum::<f64>();
    l.blocks.iter().map(work_in).sum()
}

/// Whether a test is of something just read from memory.
fn reads_memory(test: Value) -> bool {
    let near = operands::within([test], 4, |value| !value.is(Opcode::Phi));
    near.iter().any(|value| value.may(&[Trait::Reads]))
}

/// Whether the loop has an ordinary exit that has no count, or that looks at data too.
pub fn leaves_early(model: &mut Model, l: &Loop) -> bool {
    let counts = model.exit_counts(l.id);
    let is_counted = |from: Block| {
        let onward = counts
            .iter()
            .find(|exit| exit.block == from)
            .and_then(|exit| conditions::on_edge(from, exit.onward));
        onward.is_some_and(|onward| {
            onward.parts().iter().all(|part| {
                counts.iter().any(|exit| exit.test == *part) || !reads_memory(part.value)
            })
        })
    };
    let failures = model.context.failures;
    let is_check = |from| failures.any_check(from).is_some() || failures.is_detour(from);
    failures.ordinary_exits(l).any(|(from, _)| !is_counted(from) && !is_check(from))
}
