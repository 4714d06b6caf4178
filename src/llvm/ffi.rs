//! The bridge's functions, as bridge/*.cpp define them.

use inkwell::llvm_sys::core::LLVMDisposeMessage;
use inkwell::llvm_sys::prelude::{LLVMBasicBlockRef as B, LLVMTypeRef as T, LLVMValueRef as V};
use std::ffi::{CStr, c_char, c_void};
use std::marker::PhantomData;

pub type Session = *mut c_void;

/// A string lent across the bridge.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Text<'a> {
    data: *const u8,
    size: usize,
    borrowed: PhantomData<&'a str>,
}

impl<'a> From<&'a str> for Text<'a> {
    fn from(text: &'a str) -> Self {
        Text { data: text.as_ptr(), size: text.len(), borrowed: PhantomData }
    }
}

impl Text<'_> {
    pub fn read(self) -> String {
        if self.size == 0 {
            return String::new();
        }
        String::from_utf8_lossy(unsafe { std::slice::from_raw_parts(self.data, self.size) }).into()
    }
}

/// Reads and frees a string that the bridge has allocated.
pub fn take_string(raw: *mut c_char) -> String {
    let text = unsafe { CStr::from_ptr(raw) }.to_string_lossy().into_owned();
    unsafe { LLVMDisposeMessage(raw) };
    text
}

// A test binary has no host to take LLVM from.
#[cfg_attr(test, link(name = "LLVM"))]
unsafe extern "C" {
    // analyses.cpp
    pub fn tl_invalidate(s: Session);
    pub fn tl_immediate_dominator(s: Session, block: B) -> B;
    pub fn tl_loop_header(s: Session, block: B) -> B;
    pub fn tl_outer_loop_header(s: Session, header: B) -> B;
    pub fn tl_interference(
        s: Session,
        inst: V,
        access: V,
        types: bool,
        scopes: bool,
        places: bool,
    ) -> u32;
    pub fn tl_may_write_through(s: Session, inst: V, base: V, access: V) -> bool;
    pub fn tl_type_tag(access: V) -> usize;
    pub fn tl_must_alias(s: Session, a: V, b: V) -> bool;
    pub fn tl_may_speculate(s: Session, inst: V, at: V) -> bool;
    pub fn tl_is_swift_error(value: V) -> bool;
    pub fn tl_is_private_stack_slot(pointer: V) -> bool;
    pub fn tl_is_well_defined(value: V) -> bool;
    pub fn tl_known_range(s: Session, value: V, signed: bool, bounds: *mut [u64; 2]);
    pub fn tl_register_count(s: Session, vector: bool) -> u32;
    pub fn tl_is_legal_address(s: Session, accessed: T, offset: i64, scale: i64) -> bool;
    pub fn tl_profile_count(s: Session, block: B, count: *mut u64) -> bool;
    pub fn tl_target_triple(s: Session) -> *mut c_char;
    pub fn tl_target_features(s: Session) -> *mut c_char;

    // audit.cpp
    pub fn tl_demangled_name(s: Session) -> *mut c_char;
    pub fn tl_audit_marker(at: V, holds: V, message: Text) -> V;
    pub fn tl_audit_branch(marker: V);

    // counts.cpp
    pub fn tl_count_row(s: Session, format: Text, variable: Text, default: Text) -> V;
    pub fn tl_count_add(at: V, row: V, column: u32, bit: V);

    // instructions.cpp
    pub fn tl_may_make_poison(inst: V) -> bool;
    pub fn tl_traits(inst: V) -> u32;
    pub fn tl_flags(inst: V) -> u32;
    pub fn tl_set_no_wrap(inst: V, signed: bool);
    pub fn tl_copy_flags(to: V, from: V);
    pub fn tl_drop_poison_flags(inst: V);
    pub fn tl_drop_ub_promises(inst: V);
    pub fn tl_alignment(access: V) -> u64;
    pub fn tl_set_alignment(access: V, bytes: u64);
    pub fn tl_is_same_operation(a: V, b: V) -> bool;
    pub fn tl_intersect(survivor: V, other: V, moves: bool) -> bool;
    pub fn tl_intrinsic_name(id: u32, size: *mut usize) -> *const u8;
    pub fn tl_is_debug_marker(inst: V) -> bool;
    pub fn tl_is_unneeded(s: Session, inst: V) -> bool;
    pub fn tl_fold_constant(s: Session, inst: V) -> V;
    pub fn tl_comes_before(a: V, b: V) -> bool;
    pub fn tl_move_before(inst: V, at: V);
    pub fn tl_move_to_front(inst: V);
    pub fn tl_forget_line(inst: V);
    pub fn tl_copy_line(to: V, from: V);
    pub fn tl_erase(inst: V);
    pub fn tl_remove_incoming(phi: V, index: u32);
    pub fn tl_set_incoming_block(phi: V, index: u32, block: B);
    pub fn tl_gep_index(s: Session, gep: V, index: u32, bytes: *mut u64) -> u32;
    pub fn tl_address_width(s: Session, pointer: T) -> u32;
    pub fn tl_store_size(s: Session, ty: T) -> u64;
    pub fn tl_small_constant(value: V, out: *mut i64) -> bool;
    pub fn tl_names_new(s: Session) -> *mut c_void;
    pub fn tl_names_free(names: *mut c_void);
    pub fn tl_names_print(names: *mut c_void, value: V) -> *mut c_char;

    // blocks.cpp
    pub fn tl_copy_function(s: Session, copy: *mut V) -> Session;
    pub fn tl_drop_copy(s: Session);
    pub fn tl_form_loops(s: Session) -> bool;
    pub fn tl_clone_blocks(blocks: *const B, count: usize, before: B, suffix: Text, out: *mut B);
    pub fn tl_split_before(at: V) -> B;
    pub fn tl_split_edges(from: B, to: B) -> B;
    pub fn tl_merge_into_predecessor(block: B) -> bool;
    pub fn tl_remove_unreachable(s: Session) -> bool;
    pub fn tl_has_profile(block: B) -> bool;
    pub fn tl_address_is_taken(block: B) -> bool;
    pub fn tl_first_insertion_point(block: B) -> V;
    pub fn tl_ssa_new(ty: T, name: Text) -> *mut c_void;
    pub fn tl_ssa_free(updater: *mut c_void);
    pub fn tl_ssa_define(updater: *mut c_void, block: B, value: V);
    pub fn tl_ssa_value(updater: *mut c_void, block: B, at_end: bool) -> V;
    pub fn tl_switch_target(switch: V, value: V) -> B;
    pub fn tl_branch_weights(branch: V, weights: *mut [u64; 2]) -> bool;
    pub fn tl_set_branch_weights(branch: V, taken: u32, not_taken: u32);
    pub fn tl_loop_property(back_edge: V, name: Text, number: *mut i64) -> bool;
    pub fn tl_add_loop_property(back_edge: V, name: Text);
    pub fn tl_has_same_metadata(a: V, b: V, kind: Text) -> bool;
    pub fn tl_copy_metadata(to: V, from: V, kind: Text);
    pub fn tl_mark(inst: V, kind: Text);
    pub fn tl_set_label(inst: V, kind: Text, label: Option<&Text>);
    pub fn tl_label(inst: V, kind: Text, label: &mut Text) -> bool;
    pub fn tl_has_attribute(s: Session, name: Text) -> bool;

    // remarks.cpp
    pub fn tl_wants_remarks(s: Session, pass: *const c_char) -> bool;
    pub fn tl_remark(
        s: Session,
        pass: *const c_char,
        kind: u32,
        name: Text,
        message: Text,
        at: V,
        back_edge: V,
        about_loop: bool,
    );
    pub fn tl_source_line(inst: V) -> *mut c_char;
    pub fn tl_location(at: V, back_edge: V, about_loop: bool, out: &mut [u32; 2]) -> *mut c_char;
    pub fn tl_print(output: Text);
    pub fn tl_fatal(message: Text) -> !;
}
