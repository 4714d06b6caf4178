//! Copying a loop.

use crate::analysis::effects;
use crate::analysis::flow::Loop;
use crate::llvm::{Block, Map, OrderedSet, Value};

/// A copy of a loop's blocks, and the way from each original to its copy.
pub struct CloneMap {
    /// In the order of the original's blocks.
    pub blocks: Vec<Block>,
    copies: Map<Block, Block>,
    values: Map<Value, Value>,
}

impl CloneMap {
    /// Copies a loop in LCSSA form for which `effects::may_clone` holds, in front of `before`.
    ///
    /// The copy leaves to the same exit blocks, whose phis get entries for it. Nothing enters it
    /// yet, and its header's phis still name the original's preheader.
    pub fn of(l: &Loop, before: Block, suffix: &str) -> CloneMap {
        CloneMap::of_blocks(&l.blocks, before, suffix)
    }

    /// Copies any blocks. Uses of their values elsewhere, other than by a successor's phis, are
    /// left for the caller.
    pub fn of_blocks(originals: &[Block], before: Block, suffix: &str) -> CloneMap {
        let blocks = Block::clone_all(originals, before, suffix);
        let copies = originals.iter().copied().zip(blocks.iter().copied()).collect();
        let pairs = originals.iter().zip(&blocks);
        let values = pairs.flat_map(|(a, b)| a.instructions().zip(b.instructions())).collect();
        let map = CloneMap { blocks, copies, values };
        // A copy has noalias scopes of its own. It declares the original's too, which later code may
        // name: with its last declaration gone, a scope would be shared by all copies of that code.
        let instructions = originals.iter().flat_map(|block| block.instructions());
        for declaration in instructions.filter(|&inst| effects::declares_scope(inst)) {
            declaration.clone_before(map.value(declaration));
        }
        let successors = originals.iter().flat_map(|block| block.successors());
        let exits: OrderedSet<Block> = successors.filter(|&to| map.block(to) == to).collect();
        for phi in exits.into_iter().flat_map(Block::phis) {
            for (value, from) in phi.incoming().collect::<Vec<_>>() {
                if let Some(&from) = map.copies.get(&from) {
                    phi.add_incoming(map.value(value), from);
                }
            }
        }
        map
    }

    /// The loop itself, for code that treats it as one more copy.
    pub fn identity(l: &Loop) -> CloneMap {
        CloneMap { blocks: l.blocks.clone(), copies: Map::default(), values: Map::default() }
    }

    /// The copy of a block of the loop. Any other block is its own.
    pub fn block(&self, original: Block) -> Block {
        self.copies.get(&original).copied().unwrap_or(original)
    }

    /// The copy of an instruction of the loop. Any other value is its own.
    pub fn value(&self, original: Value) -> Value {
        self.values.get(&original).copied().unwrap_or(original)
    }
}
