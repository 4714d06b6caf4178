//! Small clean-ups after a rewrite.

use crate::analysis::effects;
use crate::llvm::{Block, Function, Opcode, OrderedSet, Set, Value};

/// Erases those of `roots` that nothing uses, and then the computations that only they used.
pub fn erase_unused(roots: impl IntoIterator<Item = Value>) {
    let mut work: Vec<Value> = roots.into_iter().collect();
    while let Some(inst) = work.pop() {
        if inst.block().is_some() && !inst.has_users() && effects::is_computation(inst) {
            work.extend(inst.operands());
            inst.erase();
        }
    }
}

/// Removes the phi entries for one edge from `from` to `to`.
pub fn forget_edge(from: Block, to: Block) {
    to.phis().for_each(|phi| phi.remove_incoming(from));
}

/// Points each use of `value` at what `choose` gives for its user and its place, if anything.
/// The place of a phi's operand is the predecessor that it comes from.
pub fn redirect_uses(value: Value, mut choose: impl FnMut(Value, Block) -> Option<Value>) {
    for user in value.users().into_iter().collect::<OrderedSet<_>>() {
        if !user.is(Opcode::Phi) {
            choose(user, user.parent()).inspect(|&new| user.replace_operand(value, new));
            continue;
        }
        for (index, (_, from)) in user.incoming().enumerate().filter(|(_, (v, _))| *v == value) {
            choose(user, from).inspect(|&new| user.set_operand(index, new));
        }
    }
}

/// Erases every instruction that no effect and no branch depends on, and returns their number.
/// Marking from the roots, unlike counting uses, also finds cycles of phis.
pub fn erase_unneeded(function: &Function) -> usize {
    let all: Vec<Value> = function.blocks().flat_map(Block::instructions).collect();
    let mut work: Vec<Value> = all.iter().copied().filter(|&i| !function.is_unneeded(i)).collect();
    let mut needed: Set<Value> = work.iter().copied().collect();
    while let Some(inst) = work.pop() {
        work.extend(
            inst.operands().filter(|&input| input.is_instruction() && needed.insert(input)),
        );
    }
    // Users go first, so that debug records can be restated in terms of what is left.
    all.iter().rev().filter(|inst| !needed.contains(inst)).for_each(|inst| inst.erase());
    if needed.len() < all.len() {
        function.changed();
    }
    all.len() - needed.len()
}

/// Scales two profile weights down, if need be, to the 32 bits that a branch can hold.
pub fn fit_weights(weights: [u64; 2]) -> [u32; 2] {
    let divisor = weights[0].max(weights[1]) / u64::from(u32::MAX) + 1;
    weights.map(|weight| (weight / divisor) as u32)
}
