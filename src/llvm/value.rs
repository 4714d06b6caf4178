//! Any LLVM value: its type, its operands and its users.

use super::{Type, ffi};
use inkwell::llvm_sys::LLVMOpcode;
use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::prelude::LLVMValueRef;
use std::ptr::NonNull;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Value(NonNull<inkwell::llvm_sys::LLVMValue>);

impl Value {
    pub(super) fn new(raw: LLVMValueRef) -> Value {
        Value::maybe(raw).expect("LLVM returned no value")
    }

    pub(super) fn maybe(raw: LLVMValueRef) -> Option<Value> {
        NonNull::new(raw).map(Value)
    }

    pub(super) fn raw(self) -> LLVMValueRef {
        self.0.as_ptr()
    }

    /// The raw handle, for calls that take only instructions.
    pub(super) fn instruction(self) -> LLVMValueRef {
        assert!(self.is_instruction(), "the value is not an instruction");
        self.raw()
    }

    pub fn ty(self) -> Type {
        Type(unsafe { LLVMTypeOf(self.raw()) })
    }

    pub fn is_instruction(self) -> bool {
        unsafe { !LLVMIsAInstruction(self.raw()).is_null() }
    }

    pub fn is_constant(self) -> bool {
        unsafe { LLVMIsConstant(self.raw()) != 0 }
    }

    /// The address of a pointer of the default address space that is null, or is made from a number
    /// of `width` bits.
    pub fn as_address(self, width: u32) -> Option<i128> {
        (self.ty().is_pointer() && unsafe { LLVMGetPointerAddressSpace(self.ty().0) } == 0)
            .then_some(())?;
        if unsafe { !LLVMIsAConstantPointerNull(self.raw()).is_null() } {
            return Some(0);
        }
        let cast = Value::maybe(unsafe { LLVMIsAConstantExpr(self.raw()) })?;
        (unsafe { LLVMGetConstOpcode(cast.raw()) } == LLVMOpcode::LLVMIntToPtr).then_some(())?;
        let number = Value::new(unsafe { LLVMGetOperand(cast.raw(), 0) });
        number.as_unsigned().filter(|_| number.ty().int_width() == Some(width))
    }

    /// Whether LLVM can show that this is neither undef nor poison.
    pub fn is_well_defined(self) -> bool {
        unsafe { ffi::tl_is_well_defined(self.raw()) }
    }

    /// The signed value of a scalar integer constant that fits 64 bits. `true` is -1.
    pub fn as_int(self) -> Option<i128> {
        let mut number = 0;
        unsafe { ffi::tl_small_constant(self.raw(), &mut number) }.then_some(number.into())
    }

    /// The unsigned value of a scalar integer constant of at most 64 bits.
    pub fn as_unsigned(self) -> Option<i128> {
        let width = self.ty().int_width().filter(|&width| width <= 64)?;
        Some(self.as_int()?.rem_euclid(1 << width))
    }

    /// The value of a `float` or `double` constant.
    pub fn as_float(self) -> Option<f64> {
        let is_float = self.ty().is_float() && unsafe { !LLVMIsAConstantFP(self.raw()).is_null() };
        is_float.then(|| unsafe { LLVMConstRealGetDouble(self.raw(), &mut 0) })
    }

    /// The number of operands of an instruction, and 0 for any other value.
    pub fn operand_count(self) -> usize {
        if self.is_instruction() { unsafe { LLVMGetNumOperands(self.raw()) as usize } } else { 0 }
    }

    pub fn operand(self, index: usize) -> Value {
        assert!(index < self.operand_count(), "no such operand");
        Value::new(unsafe { LLVMGetOperand(self.raw(), index as u32) })
    }

    /// The operands in LLVM's order. A call's last one is its callee.
    pub fn operands(self) -> impl Iterator<Item = Value> + Clone {
        (0..self.operand_count())
            .map(move |index| Value::new(unsafe { LLVMGetOperand(self.raw(), index as u32) }))
    }

    /// The instructions that use an instruction or argument, once for each use.
    pub fn users(self) -> Vec<Value> {
        self.some_users(usize::MAX)
    }

    /// The first `most` of [`Value::users`].
    pub fn some_users(self, most: usize) -> Vec<Value> {
        let mut users = Vec::new();
        let mut edge = self.first_use();
        while !edge.is_null() && users.len() < most {
            users.push(Value::new(unsafe { LLVMGetUser(edge) }));
            edge = unsafe { LLVMGetNextUse(edge) };
        }
        users
    }

    pub fn has_users(self) -> bool {
        !self.first_use().is_null()
    }

    pub fn has_one_use(self) -> bool {
        self.has_users() && unsafe { LLVMGetNextUse(self.first_use()) }.is_null()
    }

    fn first_use(self) -> inkwell::llvm_sys::prelude::LLVMUseRef {
        assert!(!self.is_constant(), "constants keep no list of their users");
        unsafe { LLVMGetFirstUse(self.raw()) }
    }

    /// The name, which is empty where the front end discards names.
    pub fn name(self) -> String {
        let mut size = 0;
        let data = unsafe { LLVMGetValueName2(self.raw(), &mut size) };
        if size == 0 {
            return String::new();
        }
        String::from_utf8_lossy(unsafe { std::slice::from_raw_parts(data.cast(), size) }).into()
    }

    /// Names an instruction that has no name yet, and leaves any other value as it is.
    pub fn named(self, name: &str) -> Value {
        if self.name().is_empty() { self.renamed(name) } else { self }
    }

    /// Names an instruction, and leaves any other value as it is.
    pub fn renamed(self, name: &str) -> Value {
        if self.is_instruction() && !self.ty().is_void() {
            unsafe { LLVMSetValueName2(self.raw(), name.as_ptr().cast(), name.len()) };
        }
        self
    }

    /// Whether this is a `swifterror` pointer, which only loads, stores and calls may use.
    pub fn is_swift_error(self) -> bool {
        unsafe { ffi::tl_is_swift_error(self.raw()) }
    }

    /// Whether this points into a stack slot whose address nothing else can know.
    pub fn is_private_stack_slot(self) -> bool {
        self.ty().is_pointer() && unsafe { ffi::tl_is_private_stack_slot(self.raw()) }
    }
}
