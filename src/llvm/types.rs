//! Types, and the constants of a type.

use super::Value;
use inkwell::llvm_sys::prelude::LLVMTypeRef;
use inkwell::llvm_sys::{LLVMTypeKind as Kind, core::*};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Type(pub(super) LLVMTypeRef);

impl Type {
    fn kind(self) -> Kind {
        unsafe { LLVMGetTypeKind(self.0) }
    }

    /// The width of a scalar integer type.
    pub fn int_width(self) -> Option<u32> {
        (self.kind() == Kind::LLVMIntegerTypeKind).then(|| unsafe { LLVMGetIntTypeWidth(self.0) })
    }

    pub fn is_int(self) -> bool {
        self.int_width().is_some()
    }

    pub fn is_pointer(self) -> bool {
        self.kind() == Kind::LLVMPointerTypeKind
    }

    /// Whether this is `float` or `double`.
    pub fn is_float(self) -> bool {
        matches!(self.kind(), Kind::LLVMFloatTypeKind | Kind::LLVMDoubleTypeKind)
    }

    /// The bits in the significand of `float` or `double`.
    pub fn significand_bits(self) -> u32 {
        assert!(self.is_float());
        if self.kind() == Kind::LLVMFloatTypeKind {
            f32::MANTISSA_DIGITS
        } else {
            f64::MANTISSA_DIGITS
        }
    }

    pub fn is_vector(self) -> bool {
        matches!(self.kind(), Kind::LLVMVectorTypeKind | Kind::LLVMScalableVectorTypeKind)
    }

    pub fn is_void(self) -> bool {
        self.kind() == Kind::LLVMVoidTypeKind
    }

    /// Whether values of this type have to stay out of phis: tokens and target types.
    pub fn is_token_like(self) -> bool {
        matches!(
            self.kind(),
            Kind::LLVMTokenTypeKind | Kind::LLVMTargetExtTypeKind | Kind::LLVMX86_AMXTypeKind
        )
    }

    pub fn is_target_type(self) -> bool {
        self.kind() == Kind::LLVMTargetExtTypeKind
    }

    /// The integer type of `width` bits, in the same context as this type.
    pub fn sibling_int(self, width: u32) -> Type {
        Type(unsafe { LLVMIntTypeInContext(LLVMGetTypeContext(self.0), width) })
    }

    /// `value`, wrapped or sign-extended to this integer type.
    pub fn constant(self, value: i128) -> Value {
        let width = self.int_width().expect("an integer constant needs an integer type");
        let words: Vec<u64> =
            (0..width.div_ceil(64)).map(|n| (value >> (64 * n).min(127)) as u64).collect();
        Value::new(unsafe {
            LLVMConstIntOfArbitraryPrecision(self.0, words.len() as u32, words.as_ptr())
        })
    }

    pub fn float_constant(self, value: f64) -> Value {
        assert!(self.is_float());
        Value::new(unsafe { LLVMConstReal(self.0, value) })
    }

    pub fn poison(self) -> Value {
        Value::new(unsafe { LLVMGetPoison(self.0) })
    }

    /// A constant that nothing will look at: zero for a number, a pointer or a vector, else poison.
    pub fn placeholder(self) -> Value {
        let has_zero = self.is_int() || self.is_float() || self.is_pointer() || self.is_vector();
        Value::new(unsafe { if has_zero { LLVMConstNull(self.0) } else { LLVMGetPoison(self.0) } })
    }
}
