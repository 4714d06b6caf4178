//! Whether one test for a run of checks is worth a copy of their chain.

use super::thresholds::{FEWEST_MERGED, KEPT_PER_MERGED};
use super::work;
use crate::analysis::failures::Check;
use crate::analysis::range::Context;
use crate::llvm::{Block, Set, Trait, Value};

/// `merged` has the positions of the checks that would go.
pub fn pays(Context { function, flow, .. }: Context, chain: &[Check], merged: &[usize]) -> bool {
    let block_of = |check: &Check| check.branch.instruction.parent();
    let (first, blocks) = (block_of(&chain[0]), Vec::from_iter(chain[1..].iter().map(block_of)));
    let fewest = FEWEST_MERGED + usize::from(flow.loop_of(first).is_none());
    !work::is_cold(function, first) && merged.len() >= fewest && {
        let is_merged = |inst: &Value| merged.iter().any(|&n| chain[n].branch.instruction == *inst);
        let matters =
            |inst: &Value| inst.may(&[Trait::Writes, Trait::Terminator]) && !is_merged(inst);
        needed(&blocks, work::own_in(&blocks).filter(matters)) <= KEPT_PER_MERGED * merged.len()
    }
}

/// The number of instructions in `blocks` that `roots` need, themselves included.
fn needed(blocks: &[Block], roots: impl Iterator<Item = Value>) -> usize {
    let (mut work, mut seen) = (Vec::from_iter(roots), Set::default());
    while let Some(inst) = work.pop() {
        if inst.block().is_some_and(|block| blocks.contains(&block)) && seen.insert(inst) {
            work.extend(inst.operands());
        }
    }
    seen.len()
}
