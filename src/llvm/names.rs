//! Printing, for the `print<...>` passes.

use super::{Block, Function, Value, ffi};
use inkwell::llvm_sys::core::LLVMDisposeMessage;
use std::ffi::{CStr, c_void};

/// Spells values as the IR printer does, numbers for the unnamed included.
pub struct Names(*mut c_void);

impl Names {
    pub fn new(function: &Function) -> Names {
        Names(unsafe { ffi::tl_names_new(function.session) })
    }

    pub fn value(&self, value: Value) -> String {
        let raw = unsafe { ffi::tl_names_print(self.0, value.raw()) };
        let name = unsafe { CStr::from_ptr(raw) }.to_string_lossy().into_owned();
        unsafe { LLVMDisposeMessage(raw) };
        name
    }

    pub fn block(&self, block: Block) -> String {
        self.value(block.as_value())
    }
}

impl Drop for Names {
    fn drop(&mut self) {
        unsafe { ffi::tl_names_free(self.0) }
    }
}

impl Function {
    /// Prints a line to the stream that LLVM's own printers use.
    pub fn print_line(&self, line: &str) {
        unsafe { ffi::tl_print(format!("{line}\n").as_str().into()) }
    }
}
