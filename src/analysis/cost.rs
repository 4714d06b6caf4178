//! Estimates of how much work a loop does. They decide profit, and never legality.

use super::flow::{Loop, LoopId};
use super::range::Model;
use crate::llvm::{Block, Function, Opcode, Value};

/// The iterations assumed of a loop about which nothing is known.
const ASSUMED_TRIPS: f64 = 16.0;

pub fn size(l: &Loop) -> usize {
    l.instructions().count()
}

/// Whether the loop seldom or never runs, by the profile or by its function's attribute.
pub fn is_cold(function: &Function, l: &Loop) -> bool {
    function
        .profile_count(l.header)
        .map_or_else(|| function.has_attribute("cold"), |count| count == 0)
}

/// The cost of an instruction, where an addition is 1.
fn cost_of(inst: Value) -> f64 {
    use Opcode::*;
    match inst.opcode() {
        Some(Phi | GetElementPtr | Trunc | ZExt | Freeze | PtrToInt | ExtractValue) => 0.25,
        Some(UDiv | SDiv | URem | SRem | FDiv) if !inst.operand(1).is_constant() => 6.0,
        Some(Call | Invoke) => match inst.intrinsic() {
            Some(name) if name.starts_with("mem") => 10.0,
            Some(_) if inst.ty().is_void() => 0.0,
            Some(_) => 1.0,
            None => 25.0,
        },
        _ => 1.0,
    }
}

/// The usual number of iterations of a loop: by the profile, by its count, or assumed.
pub fn trips(model: &mut Model, id: LoopId) -> f64 {
    let (function, l) = (model.context.function, &model.context.flow[id]);
    let entries = l.preheader.and_then(|preheader| function.profile_count(preheader));
    if let Some((iterations, entries)) =
        function.profile_count(l.header).zip(entries.filter(|&n| n > 0))
    {
        return iterations as f64 / entries as f64;
    }
    let counts = model.exit_counts(id);
    let bounds = counts.iter().filter(|exit| exit.needs.is_empty()).map(|exit| {
        match exit.count.as_constant() {
            Some(count) => count as f64 + 1.0,
            None => ASSUMED_TRIPS.min(model.interval(&exit.count).high as f64 + 1.0),
        }
    });
    bounds.reduce(f64::min).unwrap_or(ASSUMED_TRIPS)
}

/// How often a block runs for each entry into the loop `scope`.
pub fn frequency(model: &mut Model, scope: &Loop, block: Block) -> f64 {
    let flow = model.context.flow;
    let (mut frequency, mut block) = (1.0, block);
    for id in flow.outwards(flow.loop_of(block)).take_while(|&id| id >= scope.id) {
        frequency *=
            trips(model, id) * if flow.runs_every_iteration(id, block) { 1.0 } else { 0.5 };
        block = flow[id].header;
    }
    frequency
}

/// The cost of everything in a loop, for each entry into it.
pub fn work(model: &mut Model, l: &Loop) -> f64 {
    let work_in = |block: &Block| {
        frequency(model, l, *block) * block.instructions().map(cost_of).sum::<f64>()
    };
    l.blocks.iter().map(work_in).sum()
}
