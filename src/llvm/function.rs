//! The function that a pass runs on, and LLVM's analyses of it.
//!
//! LLVM caches its analyses. After changing an edge, call [`Function::flow_changed`] before the
//! next question.

use super::{Block, Opcode, Sign, Type, Value, ffi};
use crate::arith::Machine;
use inkwell::llvm_sys::core::*;
use std::cell::{Cell, OnceCell};
use std::ffi::CStr;

/// How much a pass has changed. As `Outcome` in register.cpp.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Unchanged,
    /// Loops were put into canonical form, and nothing else was done.
    Canonicalised,
    Rewritten,
}

/// Which evidence about an access still holds for the alias question being asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tags {
    /// Type-based tags hold wherever the access really runs.
    pub types: bool,
    /// Noalias scopes hold only between accesses under one declaration of the scope, so not from
    /// one iteration of a loop that declares it to the next.
    pub scopes: bool,
    /// The branches and assumptions before the access's pointer hold only in the iterations that
    /// compute it.
    pub places: bool,
}

impl Tags {
    pub const ALL: Tags = Tags { types: true, scopes: true, places: true };
}

/// What one instruction may do to the memory that another touches.
#[derive(Clone, Copy)]
pub struct Interference {
    pub reads: bool,
    pub writes: bool,
}

pub struct Function {
    pub(super) session: ffi::Session,
    pub(super) pass: &'static CStr,
    /// Whether missed remarks are held back.
    pub(super) is_quiet: bool,
    pub(super) is_audited: bool,
    pub(super) is_counted: bool,
    pub(super) machine: OnceCell<Machine>,
    value: Value,
    outcome: Cell<Outcome>,
}

impl Function {
    pub(super) fn new(session: ffi::Session, value: Value, pass: &'static CStr) -> Function {
        let (machine, outcome) = (OnceCell::new(), Cell::new(Outcome::Unchanged));
        let (is_quiet, is_audited, is_counted) = Default::default();
        Function { session, pass, is_quiet, is_audited, is_counted, machine, value, outcome }
    }

    /// Lends `work` a scratch copy of the function, which it may change. The copy has another name.
    pub fn with_copy(&self, work: impl FnOnce(&mut Function)) {
        let mut raw = std::ptr::null_mut();
        let session = unsafe { ffi::tl_copy_function(self.session, &mut raw) };
        work(&mut Function::new(session, Value::new(raw), self.pass));
        unsafe { ffi::tl_drop_copy(session) }
    }

    pub fn name(&self) -> String {
        self.value.name()
    }

    pub fn entry(&self) -> Block {
        Block::new(unsafe { LLVMGetEntryBasicBlock(self.value.raw()) })
    }

    /// All blocks in the order of the text, unreachable ones included.
    pub fn blocks(&self) -> impl Iterator<Item = Block> {
        let next = |block: &Block| Block::maybe(unsafe { LLVMGetNextBasicBlock(block.raw()) });
        std::iter::successors(Some(self.entry()), next)
    }

    pub fn has_attribute(&self, name: &str) -> bool {
        unsafe { ffi::tl_has_attribute(self.session, name.into()) }
    }

    pub fn optimises_for_size(&self) -> bool {
        self.has_attribute("optsize") || self.has_attribute("minsize")
    }

    /// Whether a sanitizer watches this function's loads, so that none may be added.
    pub fn is_sanitized(&self) -> bool {
        ["address", "hwaddress", "memory", "thread", "memtag"]
            .iter()
            .any(|kind| self.has_attribute(&format!("sanitize_{kind}")))
    }

    pub(super) fn outcome(&self) -> Outcome {
        self.outcome.get()
    }

    /// Records that the pass has changed instructions.
    pub fn changed(&self) {
        self.outcome.set(Outcome::Rewritten);
    }

    /// Records that the pass has changed edges, and drops LLVM's cached analyses.
    pub fn flow_changed(&self) {
        self.changed();
        unsafe { ffi::tl_invalidate(self.session) }
    }

    /// Gives loops a preheader, one latch and exits of their own where that can be done, and puts
    /// them in LCSSA form: a value leaves its loop only through a phi in an exit.
    pub fn form_loops(&mut self) {
        if unsafe { ffi::tl_form_loops(self.session) } {
            self.canonicalised();
        }
    }

    /// Records a change that leaves LLVM nothing to clean up.
    pub fn canonicalised(&self) {
        self.outcome.set(self.outcome().max(Outcome::Canonicalised));
    }

    /// Runs `work`, which returns false if it has undone its edits but for loop form.
    pub fn unless_fruitless(&mut self, work: impl FnOnce(&mut Function) -> bool) {
        let before = self.outcome();
        if !work(self) {
            self.outcome.set(before.max(Outcome::Canonicalised));
        }
    }

    pub fn remove_unreachable_blocks(&mut self) {
        if unsafe { ffi::tl_remove_unreachable(self.session) } {
            self.flow_changed();
        }
    }

    /// Joins each block to a sole predecessor whose sole successor it is.
    pub fn merge_straight_blocks(&mut self) {
        let blocks: Vec<Block> = self.blocks().collect();
        let merged = blocks.iter().filter(|b| unsafe { ffi::tl_merge_into_predecessor(b.raw()) });
        if merged.count() > 0 {
            self.flow_changed();
        }
    }

    pub fn immediate_dominator(&self, block: Block) -> Option<Block> {
        Block::maybe(unsafe { ffi::tl_immediate_dominator(self.session, block.raw()) })
    }

    /// The header of the innermost loop that holds `block`.
    pub fn loop_header(&self, block: Block) -> Option<Block> {
        Block::maybe(unsafe { ffi::tl_loop_header(self.session, block.raw()) })
    }

    /// The header of the loop around the loop of `header`.
    pub fn outer_loop_header(&self, header: Block) -> Option<Block> {
        assert!(self.loop_header(header) == Some(header));
        Block::maybe(unsafe { ffi::tl_outer_loop_header(self.session, header.raw()) })
    }

    /// What `inst` may do to the memory that `access`, a load, store or call, touches. Values
    /// that the two share are taken to be those of one iteration.
    pub fn interference(&self, inst: Value, access: Value, tags: Tags) -> Interference {
        let (inst, access) = (inst.instruction(), access.instruction());
        let Tags { types, scopes, places } = tags;
        let bits =
            unsafe { ffi::tl_interference(self.session, inst, access, types, scopes, places) };
        Interference { reads: bits & 1 != 0, writes: bits & 2 != 0 }
    }

    /// Whether `inst` may write what an access with the type tag of `like` would read at any offset
    /// from `base`. This is the question to ask about an address that no instruction computes.
    pub fn may_write_through(&self, inst: Value, base: Value, like: Value) -> bool {
        assert!(base.ty().is_pointer());
        let (inst, like) = (inst.instruction(), like.instruction());
        unsafe { ffi::tl_may_write_through(self.session, inst, base.raw(), like) }
    }

    /// Whether two loads or stores start at the same address.
    pub fn must_alias(&self, a: Value, b: Value) -> bool {
        assert!(a.access().is_some() && b.access().is_some());
        unsafe { ffi::tl_must_alias(self.session, a.raw(), b.raw()) }
    }

    /// LLVM's part of `effects::may_speculate`.
    pub fn may_speculate(&self, inst: Value, at: Value) -> bool {
        unsafe { ffi::tl_may_speculate(self.session, inst.instruction(), at.instruction()) }
    }

    /// Whether `inst` could be deleted if nothing used it.
    pub fn is_unneeded(&self, inst: Value) -> bool {
        unsafe { ffi::tl_is_unneeded(self.session, inst.instruction()) }
    }

    /// The constant that `inst` computes, if all its operands are constants.
    pub fn fold_constant(&self, inst: Value) -> Option<Value> {
        assert!(inst.block().is_some());
        Value::maybe(unsafe { ffi::tl_fold_constant(self.session, inst.raw()) })
    }

    /// The least and greatest value of an integer of at most 64 bits, unless it is poison.
    pub fn known_range(&self, value: Value, sign: Sign) -> (i128, i128) {
        assert!(value.ty().int_width().is_some_and(|width| width <= 64));
        let mut bounds = [0; 2];
        let signed = sign == Sign::Signed;
        unsafe { ffi::tl_known_range(self.session, value.raw(), signed, &mut bounds) };
        bounds.map(|bits| if signed { (bits as i64).into() } else { bits.into() }).into()
    }

    /// A scalar GEP's offset in bytes: a constant, and indices with their scales.
    pub fn gep_offset(&self, gep: Value) -> Option<(i128, Vec<(Value, i128)>)> {
        if !gep.is(Opcode::GetElementPtr) || !gep.ty().is_pointer() {
            return None;
        }
        let (mut constant, mut indices) = (0i128, Vec::new());
        for (n, index) in gep.operands().skip(1).enumerate() {
            let mut bytes = 0;
            let kind = unsafe { ffi::tl_gep_index(self.session, gep.raw(), n as u32, &mut bytes) };
            match (kind, index.as_int()) {
                (0, _) => return None,
                (1, _) => constant = constant.checked_add(bytes.into())?,
                (_, Some(n)) => constant = constant.checked_add(n.checked_mul(bytes.into())?)?,
                (_, None) => indices.push((index, bytes.into())),
            }
        }
        Some((constant, indices))
    }

    /// The width of an integer, or of a pointer that is nothing but an address.
    pub fn width(&self, ty: Type) -> Option<u32> {
        if !ty.is_pointer() {
            return ty.int_width();
        }
        Some(unsafe { ffi::tl_address_width(self.session, ty.0) }).filter(|&width| width > 0)
    }

    /// The width of an address in the default address space.
    pub fn pointer_width(&self) -> u32 {
        let context = unsafe { LLVMGetTypeContext(self.value.ty().0) };
        self.width(Type(unsafe { LLVMPointerTypeInContext(context, 0) })).unwrap_or(0)
    }

    /// The number of bytes that a store of `ty` writes, where that is a constant above zero.
    pub fn store_size(&self, ty: Type) -> Option<u64> {
        Some(unsafe { ffi::tl_store_size(self.session, ty.0) }).filter(|&size| size > 0)
    }

    /// The number of the target's vector registers, or of its general ones.
    pub fn register_count(&self, vector: bool) -> usize {
        unsafe { ffi::tl_register_count(self.session, vector) as usize }
    }

    /// Whether the target can access `base + scale * index + offset` in one instruction.
    pub fn is_legal_address(&self, accessed: Type, offset: i64, scale: i64) -> bool {
        unsafe { ffi::tl_is_legal_address(self.session, accessed.0, offset, scale) }
    }

    /// How often `block` ran, where the function has a profile.
    pub fn profile_count(&self, block: Block) -> Option<u64> {
        let mut count = 0;
        unsafe { ffi::tl_profile_count(self.session, block.raw(), &mut count) }.then_some(count)
    }
}
