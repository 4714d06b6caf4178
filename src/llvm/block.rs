//! Basic blocks: reading them, and making new ones.

use super::{Opcode, Trait, Value, ffi};
use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::prelude::{LLVMBasicBlockRef, LLVMValueRef};
use std::ffi::CString;
use std::ptr::NonNull;

#[repr(transparent)]
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Block(NonNull<inkwell::llvm_sys::LLVMBasicBlock>);

/// The first instruction from `raw` on that is not there for the debugger alone.
fn skip_debug_markers(mut raw: LLVMValueRef) -> Option<Value> {
    while !raw.is_null() && unsafe { ffi::tl_is_debug_marker(raw) } {
        raw = unsafe { LLVMGetNextInstruction(raw) };
    }
    Value::maybe(raw)
}

impl Value {
    /// The next instruction of the block.
    pub fn next(self) -> Option<Value> {
        self.block()?;
        skip_debug_markers(unsafe { LLVMGetNextInstruction(self.raw()) })
    }

    /// The instruction before this one in its block, which may be one for the debugger.
    pub fn previous(self) -> Option<Value> {
        self.block()?;
        Value::maybe(unsafe { LLVMGetPreviousInstruction(self.raw()) })
    }

    /// Moves this instruction and the rest of its block into a new block, which the old one
    /// jumps to.
    pub fn split_block_before(self) -> Block {
        assert!(self.block().is_some() && !self.is(Opcode::Phi));
        Block::new(unsafe { ffi::tl_split_before(self.raw()) })
    }
}

impl Block {
    pub(super) fn new(raw: LLVMBasicBlockRef) -> Block {
        Block::maybe(raw).expect("LLVM returned no block")
    }

    pub(super) fn maybe(raw: LLVMBasicBlockRef) -> Option<Block> {
        NonNull::new(raw).map(Block)
    }

    pub(super) fn raw(self) -> LLVMBasicBlockRef {
        self.0.as_ptr()
    }

    pub fn as_value(self) -> Value {
        Value::new(unsafe { LLVMBasicBlockAsValue(self.raw()) })
    }

    /// The instructions in order. Debug intrinsics are left out, so that `-g` changes nothing.
    /// The instruction in hand may be moved or erased, but not the one after it.
    pub fn instructions(self) -> impl Iterator<Item = Value> + Clone {
        let first = skip_debug_markers(unsafe { LLVMGetFirstInstruction(self.raw()) });
        std::iter::successors(first, |inst| inst.next())
    }

    pub fn phis(self) -> impl Iterator<Item = Value> + Clone {
        self.instructions().take_while(|inst| inst.is(Opcode::Phi))
    }

    pub fn terminator(self) -> Value {
        Value::new(unsafe { LLVMGetBasicBlockTerminator(self.raw()) })
    }

    /// The first place for an ordinary instruction. A `catchswitch` block has none.
    pub fn insertion_point(self) -> Option<Value> {
        skip_debug_markers(unsafe { ffi::tl_first_insertion_point(self.raw()) })
    }

    /// The successors, once for each edge.
    pub fn successors(self) -> impl Iterator<Item = Block> + Clone {
        let end = self.terminator().raw();
        (0..unsafe { LLVMGetNumSuccessors(end) })
            .map(move |index| Block::new(unsafe { LLVMGetSuccessor(end, index) }))
    }

    /// The predecessors, once for each edge, unreachable ones included.
    pub fn predecessors(self) -> Vec<Block> {
        let users = self.as_value().users().into_iter();
        users.filter(|user| user.may(&[Trait::Terminator])).filter_map(Value::block).collect()
    }

    /// Whether the function's branch weights are counts from a run, and not a front end's hints.
    pub fn has_profile(self) -> bool {
        unsafe { ffi::tl_has_profile(self.raw()) }
    }

    pub fn address_is_taken(self) -> bool {
        unsafe { ffi::tl_address_is_taken(self.raw()) }
    }

    /// Changes only the order of the text.
    pub fn move_after(self, other: Block) {
        unsafe { LLVMMoveBasicBlockAfter(self.raw(), other.raw()) }
    }

    /// Makes an empty block that stands before this one.
    pub fn new_before(self, name: &str) -> Block {
        let name = CString::new(name).expect("block names hold no NUL");
        let context = unsafe { LLVMGetTypeContext(self.as_value().ty().0) };
        Block::new(unsafe { LLVMInsertBasicBlockInContext(context, self.raw(), name.as_ptr()) })
    }

    /// Routes every edge from this block to `to` through one new block, and mends the phis of
    /// `to`. Edges of `indirectbr` and `callbr`, and edges to exception pads, cannot be split.
    pub fn split_edges_to(self, to: Block) -> Option<Block> {
        assert!(self.successors().any(|successor| successor == to));
        Block::maybe(unsafe { ffi::tl_split_edges(self.raw(), to.raw()) })
    }

    /// Copies `blocks` in front of `before`, and returns the copies in the same order. They refer
    /// to each other, and the noalias scopes that they declare are new ones. Phis outside the
    /// copies are left for the caller.
    pub fn clone_all(blocks: &[Block], before: Block, suffix: &str) -> Vec<Block> {
        let mut copies = vec![std::ptr::null_mut(); blocks.len()];
        let (from, to) = (blocks.as_ptr().cast(), copies.as_mut_ptr());
        unsafe { ffi::tl_clone_blocks(from, blocks.len(), before.raw(), suffix.into(), to) };
        copies.into_iter().map(Block::new).collect()
    }
}
