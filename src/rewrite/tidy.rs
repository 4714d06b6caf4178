//! Small clean-ups after a rewrite.

use crate::analysis::effects;
use crate::llvm::{Block, Branch, Builder, Value};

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

/// Turns a conditional branch into a jump along one of its edges, and returns the jump.
/// The other target may be left unreachable, with empty phis: remove unreachable blocks afterwards.
pub fn decide_branch(branch: Branch, outcome: bool) -> Value {
    let jump = Builder::before(branch.instruction).jump(branch.target(outcome));
    jump.copy_metadata("llvm.loop", Some(branch.instruction));
    forget_edge(jump.home(), branch.target(!outcome));
    branch.instruction.erase();
    jump
}
