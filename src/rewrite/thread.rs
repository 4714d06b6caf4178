//! Sending an edge straight to the place that a phi's constant chooses for it.
//!
//! Front ends compile `a && b`, and a `break` out of a scope, to a block that only merges a flag
//! and branches on it. That hides from every loop pass which test leaves the loop.

use super::{fold, tidy};
use crate::llvm::{Block, Opcode, SsaUpdater, Value};

/// Whether `block` holds only phis and a branch on one of them.
pub fn is_dispatch(block: Block) -> bool {
    let end = block.terminator();
    end.selector().is_some_and(|flag| flag.is(Opcode::Phi) && flag.block() == Some(block))
        && block.instructions().find(|inst| !inst.is(Opcode::Phi)) == Some(end)
}

/// Threads the edges into a dispatch block on which its flag is a constant, and returns whether
/// there were any. The block may be left unreachable. It must not head a cycle, which would
/// get a second entry.
pub fn thread_edges(block: Block) -> bool {
    let (end, phis) = (block.terminator(), block.phis().collect::<Vec<_>>());
    // Each bypass is a new block on the threaded edge, with what the phis would have held.
    let mut bypasses: Vec<(Block, Vec<Value>)> = Vec::new();
    for (flag, from) in end.operand(0).incoming().collect::<Vec<_>>() {
        let Some(target) = fold::target_for(end, flag) else { continue };
        if !from.successors().any(|to| to == block) {
            continue;
        }
        let Some(bypass) = from.split_edges_to(block) else { continue };
        let held = phis.iter().map(|phi| phi.incoming_from(bypass).expect("an entry")).collect();
        tidy::forget_edge(bypass, block);
        bypass.terminator().replace_successor(block, target);
        bypass.terminator().copy_metadata("llvm.loop", Some(end));
        for phi in target.phis() {
            phi.add_incoming(phi.incoming_from(block).expect("an entry"), bypass);
        }
        bypasses.push((bypass, held));
    }
    if bypasses.is_empty() {
        return false;
    }
    for (n, &phi) in phis.iter().enumerate() {
        let mut variable = SsaUpdater::new(phi.ty(), &phi.name());
        variable.define(block, phi);
        bypasses.iter().for_each(|(bypass, held)| variable.define(*bypass, held[n]));
        tidy::redirect_uses(phi, |user, place| match user.is(Opcode::Phi) {
            _ if place == block => None,
            true => Some(variable.at_end(place)),
            false => Some(variable.at_start(place)),
        });
    }
    true
}
