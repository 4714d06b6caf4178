//! Making instructions. Operations on constants fold, so a result may be no instruction.
//! Nothing made here carries a flag.

use super::{Block, Opcode, Predicate, Sign, Type, Value};
use inkwell::llvm_sys::core::*;
use inkwell::llvm_sys::prelude::LLVMBuilderRef;
use std::cmp::Ordering;
use std::ffi::c_char;

const UNNAMED: *const c_char = c"".as_ptr();

pub struct Builder {
    inner: inkwell::builder::Builder<'static>,
    /// Any type of the context, to make others from.
    anchor: Type,
}

impl Builder {
    fn new(block: Block) -> Builder {
        let anchor = block.as_value().ty();
        let raw = unsafe { LLVMCreateBuilderInContext(LLVMGetTypeContext(anchor.0)) };
        Builder { inner: unsafe { inkwell::builder::Builder::new(raw) }, anchor }
    }

    /// Builds before `at`, with its source line.
    pub fn before(at: Value) -> Builder {
        let builder = Builder::new(at.parent());
        unsafe { LLVMPositionBuilderBefore(builder.raw(), at.raw()) };
        builder.take_line_of(at);
        builder
    }

    /// Builds at the end of a block that has no terminator, with the source line of `like`.
    pub fn at_end(block: Block, like: Value) -> Builder {
        let builder = Builder::new(block);
        unsafe { LLVMPositionBuilderAtEnd(builder.raw(), block.raw()) };
        builder.take_line_of(like);
        builder
    }

    fn take_line_of(&self, like: Value) {
        use inkwell::llvm_sys::debuginfo::LLVMInstructionGetDebugLoc;
        let line = unsafe { LLVMInstructionGetDebugLoc(like.instruction()) };
        unsafe { LLVMSetCurrentDebugLocation2(self.raw(), line) }
    }

    fn raw(&self) -> LLVMBuilderRef {
        self.inner.as_mut_ptr()
    }

    /// Makes an empty phi, the first of its block.
    pub fn phi(block: Block, ty: Type) -> Value {
        let first = block.instructions().next();
        let builder = Builder::new(block);
        unsafe { LLVMPositionBuilderAtEnd(builder.raw(), block.raw()) };
        let phi = Value::new(unsafe { LLVMBuildPhi(builder.raw(), ty.0, UNNAMED) });
        if let Some(first) = first {
            unsafe { super::ffi::tl_move_to_front(phi.raw()) };
            phi.copy_line_from(first);
        }
        phi
    }

    pub fn int_type(&self, width: u32) -> Type {
        self.anchor.sibling_int(width)
    }

    pub fn boolean(&self, value: bool) -> Value {
        self.int_type(1).constant(value.into())
    }

    pub fn binary(&self, opcode: Opcode, a: Value, b: Value) -> Value {
        assert!(a.ty() == b.ty(), "the operands differ in type");
        Value::new(unsafe { LLVMBuildBinOp(self.raw(), opcode.into(), a.raw(), b.raw(), UNNAMED) })
    }

    pub fn add(&self, a: Value, b: Value) -> Value {
        match (a.as_int(), b.as_int()) {
            (Some(0), _) => b,
            (_, Some(0)) => a,
            _ => self.binary(Opcode::Add, a, b),
        }
    }

    pub fn sub(&self, a: Value, b: Value) -> Value {
        if b.as_int() == Some(0) { a } else { self.binary(Opcode::Sub, a, b) }
    }

    pub fn mul(&self, a: Value, b: Value) -> Value {
        match (a.as_int(), b.as_int()) {
            (Some(1), _) | (_, Some(0)) => b,
            (_, Some(1)) | (Some(0), _) => a,
            _ => self.binary(Opcode::Mul, a, b),
        }
    }

    pub fn and(&self, a: Value, b: Value) -> Value {
        match (a.as_int(), b.as_int()) {
            (Some(-1), _) => b,
            (_, Some(-1)) => a,
            _ => self.binary(Opcode::And, a, b),
        }
    }

    pub fn or(&self, a: Value, b: Value) -> Value {
        if a.as_int() == Some(0) { b } else { self.binary(Opcode::Or, a, b) }
    }

    pub fn not(&self, a: Value) -> Value {
        Value::new(unsafe { LLVMBuildNot(self.raw(), a.raw(), UNNAMED) })
    }

    pub fn cast(&self, opcode: Opcode, value: Value, to: Type) -> Value {
        Value::new(unsafe { LLVMBuildCast(self.raw(), opcode.into(), value.raw(), to.0, UNNAMED) })
    }

    /// Extends an integer as `sign` says, or truncates it, to the integer type `to`.
    pub fn resize(&self, value: Value, to: Type, sign: Sign) -> Value {
        assert!(value.ty().is_int() && to.is_int(), "only scalar integers are resized");
        match (value.ty().int_width().cmp(&to.int_width()), sign) {
            (Ordering::Equal, _) => value,
            (Ordering::Greater, _) => self.cast(Opcode::Trunc, value, to),
            (Ordering::Less, Sign::Signed) => self.cast(Opcode::SExt, value, to),
            (Ordering::Less, Sign::Unsigned) => self.cast(Opcode::ZExt, value, to),
        }
    }

    pub fn compare(&self, predicate: Predicate, a: Value, b: Value) -> Value {
        assert!(a.ty() == b.ty(), "the operands differ in type");
        let (_, theirs) = Predicate::TABLE.into_iter().find(|&(p, _)| p == predicate).unwrap();
        Value::new(unsafe { LLVMBuildICmp(self.raw(), theirs.into(), a.raw(), b.raw(), UNNAMED) })
    }

    pub fn select(&self, condition: Value, a: Value, b: Value) -> Value {
        assert!(a.ty() == b.ty(), "the arms differ in type");
        let (condition, a, b) = (condition.raw(), a.raw(), b.raw());
        Value::new(unsafe { LLVMBuildSelect(self.raw(), condition, a, b, UNNAMED) })
    }

    /// Freezes a value, unless it is known to be neither undef nor poison. LLVM follows the value's
    /// operands and users to find out, so no phi or block may be half built.
    pub fn freeze(&self, value: Value) -> Value {
        if value.is_well_defined() { value } else { self.freeze_anyway(value) }
    }

    pub fn freeze_anyway(&self, value: Value) -> Value {
        Value::new(unsafe { LLVMBuildFreeze(self.raw(), value.raw(), UNNAMED) })
    }

    /// `pointer` plus a number of bytes.
    pub fn offset(&self, pointer: Value, bytes: Value) -> Value {
        if bytes.as_int() == Some(0) {
            return pointer;
        }
        let (byte, base) = (self.int_type(8).0, pointer.raw());
        Value::new(unsafe { LLVMBuildGEP2(self.raw(), byte, base, &mut bytes.raw(), 1, UNNAMED) })
    }

    /// `value + amount`, for an integer, a float, or a pointer and a number of bytes.
    pub fn advance(&self, value: Value, amount: Value) -> Value {
        match value.ty() {
            ty if ty.is_pointer() => self.offset(value, amount),
            ty if ty.is_float() => self.binary(Opcode::FAdd, value, amount),
            _ => self.add(value, amount),
        }
    }

    pub fn load(&self, ty: Type, pointer: Value, alignment: u64) -> Value {
        let load = Value::new(unsafe { LLVMBuildLoad2(self.raw(), ty.0, pointer.raw(), UNNAMED) });
        load.set_alignment(alignment);
        load
    }

    pub fn store(&self, value: Value, pointer: Value, alignment: u64) -> Value {
        let store = Value::new(unsafe { LLVMBuildStore(self.raw(), value.raw(), pointer.raw()) });
        store.set_alignment(alignment);
        store
    }

    /// Calls `llvm.<name>`, overloaded on the type of its first argument.
    pub fn intrinsic(&self, name: &str, arguments: &[Value]) -> Value {
        let name = format!("llvm.{name}");
        let mut overload = arguments[0].ty().0;
        let mut arguments: Vec<_> = arguments.iter().map(|argument| argument.raw()).collect();
        Value::new(unsafe {
            let id = LLVMLookupIntrinsicID(name.as_ptr().cast(), name.len());
            assert!(id != 0, "no intrinsic is called {name}");
            let function = LLVMGetBasicBlockParent(LLVMGetInsertBlock(self.raw()));
            let module = LLVMGetGlobalParent(function);
            let callee = LLVMGetIntrinsicDeclaration(module, id, &mut overload, 1);
            let (ty, count) = (LLVMGlobalGetValueType(callee), arguments.len() as u32);
            LLVMBuildCall2(self.raw(), ty, callee, arguments.as_mut_ptr(), count, UNNAMED)
        })
    }

    pub fn field(&self, aggregate: Value, index: u32) -> Value {
        Value::new(unsafe { LLVMBuildExtractValue(self.raw(), aggregate.raw(), index, UNNAMED) })
    }

    pub fn jump(&self, to: Block) -> Value {
        Value::new(unsafe { LLVMBuildBr(self.raw(), to.raw()) })
    }

    pub fn unreachable(&self) -> Value {
        Value::new(unsafe { LLVMBuildUnreachable(self.raw()) })
    }

    pub fn branch(&self, condition: Value, if_true: Block, if_false: Block) -> Value {
        let (condition, if_true, if_false) = (condition.raw(), if_true.raw(), if_false.raw());
        Value::new(unsafe { LLVMBuildCondBr(self.raw(), condition, if_true, if_false) })
    }
}
