//! LLVM's SSA updater: one variable with several definitions, and the phis that join them.

use super::{Block, Type, Value, ffi};
use std::ffi::c_void;

pub struct SsaUpdater {
    raw: *mut c_void,
    ty: Type,
}

impl SsaUpdater {
    pub fn new(ty: Type, name: &str) -> SsaUpdater {
        SsaUpdater { raw: unsafe { ffi::tl_ssa_new(ty.0, name.into()) }, ty }
    }

    /// Says what the variable holds at the end of `block`. Define all before reading any.
    pub fn define(&mut self, block: Block, value: Value) {
        assert!(value.ty() == self.ty);
        unsafe { ffi::tl_ssa_define(self.raw, block.raw(), value.raw()) }
    }

    /// The variable on entry to `block`, before that block's own definition.
    pub fn at_start(&mut self, block: Block) -> Value {
        Value::new(unsafe { ffi::tl_ssa_value(self.raw, block.raw(), false) })
    }

    pub fn at_end(&mut self, block: Block) -> Value {
        Value::new(unsafe { ffi::tl_ssa_value(self.raw, block.raw(), true) })
    }
}

impl Drop for SsaUpdater {
    fn drop(&mut self) {
        unsafe { ffi::tl_ssa_free(self.raw) }
    }
}
