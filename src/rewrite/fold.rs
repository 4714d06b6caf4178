//! Folding: copies, constants and identities, and the branches that they decide.

use super::tidy;
use crate::analysis::flow::{self, Flow};
use crate::analysis::identities;
use crate::llvm::{Block, Builder, Function, Opcode, Set, Value};

/// Replaces each of `roots` that has something simpler, and then the users that this simplifies.
/// Edges from blocks that are `dead` are ignored. Returns the number replaced.
pub fn fold_values(
    function: &Function,
    roots: impl IntoIterator<Item = Value>,
    dead: &Set<Block>,
) -> usize {
    let mut work: Vec<Value> = roots.into_iter().collect();
    work.reverse();
    let mut count = 0;
    while let Some(inst) = work.pop() {
        if inst.block().is_none_or(|block| dead.contains(&block)) {
            continue;
        }
        let simpler = if inst.is(Opcode::Phi) {
            identities::sole_input(inst, |from| !dead.contains(&from))
        } else {
            identities::simpler(function, inst)
        };
        if let Some(value) = simpler {
            work.extend(inst.users());
            inst.replace(value);
            function.changed();
            count += 1;
        }
    }
    count
}

/// Where a conditional branch or a switch goes when its selector is `value`.
pub fn target_for(terminator: Value, value: Value) -> Option<Block> {
    let number = value.as_int()?;
    match terminator.as_branch() {
        Some(branch) => Some(branch.target(number != 0)),
        None => Some(terminator.switch_target(value)),
    }
}

/// The only successor that a conditional branch or a switch can take.
pub fn sole_target(terminator: Value) -> Option<Block> {
    let constant = target_for(terminator, terminator.selector()?);
    let mut successors = terminator.parent().successors();
    constant.or_else(|| successors.next().filter(|&first| successors.all(|to| to == first)))
}

/// Replaces a terminator with a jump to one of its successors.
pub fn keep_only_edge(terminator: Value, target: Block) {
    let block = terminator.parent();
    let mut others: Vec<Block> = block.successors().collect();
    others.remove(others.iter().position(|&to| to == target).expect("no such edge"));
    others.into_iter().for_each(|to| tidy::forget_edge(block, to));
    Builder::before(terminator).jump(target).copy_metadata("llvm.loop", Some(terminator));
    terminator.erase();
}

/// Turns the branches whose conditions are constants into jumps, and removes what that cuts off.
pub fn decide_branches(function: &mut Function) {
    for terminator in function.blocks().map(Block::terminator).collect::<Vec<_>>() {
        let target = terminator.selector().and_then(|value| target_for(terminator, value));
        target.inspect(|&target| keep_only_edge(terminator, target));
    }
    function.flow_changed();
    function.remove_unreachable_blocks();
}

/// Folds values and branches in one sweep, then removes what became unreachable and joins straight
/// blocks. `report` sees each branch before it goes. Returns the number of values replaced.
pub fn fold_function(function: &mut Function, mut report: impl FnMut(&Function, Value)) -> usize {
    function.remove_unreachable_blocks();
    // The flow as it was before the first edge went. Most sweeps remove none, and need no flow.
    let (mut dead, mut count, mut before) = (Set::default(), 0, None::<Flow>);
    for block in flow::reverse_post_order(function.entry()) {
        if let Some(flow) = &before
            && block
                .predecessors()
                .iter()
                .all(|&from| dead.contains(&from) || flow.dominates(block, from))
        {
            dead.insert(block);
            continue;
        }
        count += fold_values(function, block.instructions(), &dead);
        if let Some(target) = sole_target(block.terminator()) {
            report(function, block.terminator());
            before.get_or_insert_with(|| Flow::new(function));
            keep_only_edge(block.terminator(), target);
        }
    }
    if before.is_some() {
        function.flow_changed();
        function.remove_unreachable_blocks();
    }
    function.merge_straight_blocks();
    count
}
