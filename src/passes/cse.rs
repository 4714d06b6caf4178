//! `tl-cse`: global common subexpressions, by availability.
//!
//! ```text
//! if (c) x = *p; else *p = y;                  if (c) x = *p; else *p = y;
//! return *p                             =>     return phi(x, y)
//! ```
//!
//! A computation goes if every path to it has the value already: from one that dominates it, or
//! from several, which a phi then joins. Loads are killed by the stores and calls that may alias
//! them, and a store makes its value available. Nothing is inserted but phis, and survivors keep
//! only the flags and metadata that the replaced computations had too. It works on any IR.
//!
//! Forward substitution then undoes the sharing that does harm: a cheap value that would only wait
//! in a register across a loop short of them is computed again where it is used.
//!
//! Cocke, "Global common subexpression elimination" (1970); Muchnick, "Advanced Compiler Design
//! and Implementation", 13.1.

use super::Pass;
use crate::analysis::dataflow::Graph;
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::profit::pressure::{self, Registers};
use crate::llvm::{Block, Function, Map, Opcode, OrderedSet, Site, Trait, Value};
use crate::options::{Declared, Options};
use crate::rewrite::{redundancy, tidy};

pub const PASS: Pass = Pass {
    name: c"tl-cse",
    options: &[redundancy::BUDGET, Declared::Switch("substitute", true)],
    run,
};

fn run(function: &mut Function, options: &Options) {
    redundancy::eliminate(function, options, |function, graph, _| hold_available(function, graph));
    if options.is_on("substitute") && !function.optimises_for_size() {
        let flow = Flow::new(function);
        for (value, users) in plan_substitutions(function, &flow, options.forced()) {
            substitute(function, value, &users);
        }
    }
}

fn hold_available(function: &Function, graph: &Graph) -> Vec<bool> {
    let available = graph.available();
    let redundant = graph.nodes.iter().zip(&available).filter(|&(_, &available)| available);
    for inst in redundant.filter_map(|(node, _)| node.local.exposed) {
        let (name, message) = redundancy::AVAILABLE;
        function.passed(Site::instruction(inst), name, message);
    }
    available
}

/// The cheap values that only wait across a crowded loop, each with its users beyond the loop.
/// Blocks are taken to run in reverse post-order, which is good enough to judge profit.
fn plan_substitutions(function: &Function, flow: &Flow, forced: bool) -> Vec<(Value, Vec<Value>)> {
    let rank = |block: Block| flow.rank(block).expect("unreachable blocks are gone");
    let available = Registers::available(function);
    let is_crowded = |l: &&Loop| forced || Registers::needed(flow, l).general >= available.general;
    let innermost = flow.loops().iter().filter(|l| l.children.is_empty());
    let crowded: Vec<&Loop> = innermost.filter(is_crowded).collect();
    let mut last_uses = Map::default();
    let mut last_use = |value: Value| {
        let last = || value.users().into_iter().map(|user| rank(user.parent())).max();
        *last_uses.entry(value).or_insert_with(last)
    };
    let mut plans = Vec::new();
    let all = flow.blocks().iter().flat_map(|block| block.instructions());
    for value in all.filter(|&inst| !crowded.is_empty() && pressure::is_cheap(inst)) {
        let parent = value.parent();
        let next = crowded.partition_point(|l| rank(l.header) <= rank(parent));
        let Some(l) = crowded.get(next) else { continue };
        let start = rank(l.header);
        let later: Vec<_> =
            value.users().into_iter().filter(|u| rank(u.parent()) >= start).collect();
        let only_waits = |user: &Value| {
            let inner = flow.loop_of(user.parent());
            !user.is(Opcode::Phi)
                && !user.may(&[Trait::ExceptionPad])
                && inner.is_none_or(|id| flow.contains(id, parent))
        };
        // Nothing is gained if an operand has to wait in the value's place.
        let is_kept = |input: Value| input.is_constant() || last_use(input) >= Some(start);
        if !later.is_empty() && later.iter().all(only_waits) && value.operands().all(is_kept) {
            plans.push((value, later));
        }
    }
    plans
}

fn substitute(function: &Function, value: Value, users: &[Value]) {
    let message = "cheap value computed again at its use, to free a register in the loop between";
    function.passed(Site::instruction(value), "Substituted", message);
    let users = users.iter().copied().filter(|user| user.block().is_some());
    for user in users.collect::<OrderedSet<_>>() {
        user.replace_operand(value, value.clone_before(user));
    }
    tidy::erase_unused([value]);
    function.changed();
}
