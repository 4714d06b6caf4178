//! Changing instructions in place.

use super::{Block, Opcode, Sign, Value, ffi};
use inkwell::llvm_sys::core::*;

impl Value {
    pub fn set_operand(self, index: usize, value: Value) {
        assert!(self.operand(index).ty() == value.ty(), "the operand changes its type");
        unsafe { LLVMSetOperand(self.raw(), index as u32, value.raw()) }
    }

    /// Replaces `old` wherever it is an operand of this instruction.
    pub fn replace_operand(self, old: Value, new: Value) {
        for index in (0..self.operand_count()).filter(|&index| self.operand(index) == old) {
            self.set_operand(index, new);
        }
    }

    pub fn replace_all_uses(self, new: Value) {
        assert!(self != new && self.ty() == new.ty());
        unsafe { LLVMReplaceAllUsesWith(self.instruction(), new.raw()) }
    }

    /// Takes the instruction out of the function. What still uses it gets poison.
    pub fn erase(self) {
        assert!(self.block().is_some(), "the instruction is erased already");
        unsafe { ffi::tl_erase(self.raw()) }
    }

    /// Replaces all uses of the instruction and erases it.
    pub fn replace(self, new: Value) {
        self.replace_all_uses(new);
        self.erase();
    }

    pub fn move_before(self, at: Value) {
        assert!(self.block().is_some() && at.block().is_some());
        unsafe { ffi::tl_move_before(self.raw(), at.raw()) }
    }

    /// Inserts a copy, with the same operands, flags, metadata and line, before `at`.
    pub fn clone_before(self, at: Value) -> Value {
        assert!(self.block().is_some() && at.block().is_some());
        let copy = Value::new(unsafe { LLVMInstructionClone(self.raw()) });
        unsafe { ffi::tl_move_before(copy.raw(), at.raw()) };
        copy.named(&self.name())
    }

    pub fn set_alignment(self, alignment: u64) {
        assert!(self.access().is_some() && alignment.is_power_of_two());
        unsafe { ffi::tl_set_alignment(self.raw(), alignment) }
    }

    /// Drops the source line, as LLVM asks of an instruction that moves to another block.
    pub fn forget_line(self) {
        unsafe { ffi::tl_forget_line(self.instruction()) }
    }

    pub fn copy_line_from(self, other: Value) {
        unsafe { ffi::tl_copy_line(self.instruction(), other.instruction()) }
    }

    /// Sets `nsw` or `nuw`, where this is an instruction that takes them.
    pub fn with_no_wrap(self, sign: Sign) -> Value {
        if self.is_instruction() {
            unsafe { ffi::tl_set_no_wrap(self.raw(), sign == Sign::Signed) }
        }
        self
    }

    /// Copies wrap and fast-math flags, where this is an instruction.
    pub fn with_flags_of(self, other: Value) -> Value {
        if self.is_instruction() {
            unsafe { ffi::tl_copy_flags(self.raw(), other.instruction()) }
        }
        self
    }

    /// Drops the flags, metadata and attributes that can make the result poison.
    pub fn drop_poison_flags(self) {
        unsafe { ffi::tl_drop_poison_flags(self.instruction()) }
    }

    /// Drops the metadata and attributes that make it undefined behaviour to run this where it
    /// did not run before: `!noundef`, alias tags, `dereferenceable` and the like.
    pub fn drop_ub_promises(self) {
        unsafe { ffi::tl_drop_ub_promises(self.instruction()) }
    }

    /// Keeps only the flags, metadata and attributes that `other` has too, so that this can stand
    /// in for it. `moves` says that this will also run where it did not before. Returns false,
    /// with nothing changed, if the attributes of two calls cannot be intersected.
    #[must_use]
    pub fn intersect_with(self, other: Value, moves: bool) -> bool {
        unsafe { ffi::tl_intersect(self.instruction(), other.instruction(), moves) }
    }

    pub fn add_incoming(self, value: Value, from: Block) {
        assert!(self.is(Opcode::Phi) && self.ty() == value.ty());
        unsafe { LLVMAddIncoming(self.raw(), &mut value.raw(), &mut from.raw(), 1) }
    }

    /// Removes one entry of a phi for an edge from `from`, and keeps the phi even if it is empty.
    pub fn remove_incoming(self, from: Block) {
        let index = self.incoming().position(|(_, block)| block == from).expect("no such edge");
        unsafe { ffi::tl_remove_incoming(self.raw(), index as u32) }
    }

    /// Makes the phi's entries for `from` say `value`, from `block`.
    pub fn set_incoming(self, from: Block, value: Value, block: Block) {
        for (index, _) in self.incoming().enumerate().filter(|&(_, (_, old))| old == from) {
            self.set_operand(index, value);
            unsafe { ffi::tl_set_incoming_block(self.raw(), index as u32, block.raw()) }
        }
    }

    /// Points a terminator's edges to `old` at `new`. Phis are left for the caller.
    pub fn replace_successor(self, old: Block, new: Block) {
        assert!(self.parent().terminator() == self);
        for (index, _) in self.parent().successors().enumerate().filter(|&(_, to)| to == old) {
            unsafe { LLVMSetSuccessor(self.raw(), index as u32, new.raw()) }
        }
    }

    pub fn set_branch_weights(self, [taken, not_taken]: [u32; 2]) {
        assert!(self.as_branch().is_some());
        unsafe { ffi::tl_set_branch_weights(self.raw(), taken, not_taken) }
    }

    /// Gives a back edge loop metadata of its own: what it had, and `name`.
    pub fn add_loop_property(self, name: &str) {
        unsafe { ffi::tl_add_loop_property(self.instruction(), name.into()) }
    }

    /// Makes this instruction's metadata of one kind that of `other`, or removes it.
    pub fn copy_metadata(self, kind: &str, other: Option<Value>) {
        let from = other.map_or(std::ptr::null_mut(), Value::instruction);
        unsafe { ffi::tl_copy_metadata(self.instruction(), from, kind.into()) }
    }

    /// Drops noalias scopes, from an access that leaves the region that they were declared for.
    pub fn drop_scopes(self) {
        self.copy_metadata("alias.scope", None);
        self.copy_metadata("noalias", None);
    }

    /// Attaches a text as metadata, or removes it.
    pub fn set_label(self, kind: &str, label: Option<&str>) {
        let label = label.map(ffi::Text::from);
        unsafe { ffi::tl_set_label(self.instruction(), kind.into(), label.as_ref()) }
    }

    /// Attaches empty metadata.
    pub fn mark(self, kind: &str) {
        unsafe { ffi::tl_mark(self.instruction(), kind.into()) }
    }
}
