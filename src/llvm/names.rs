//! Printing, for the `print<...>` passes.

use super::{Block, Function, Value, ffi};
use std::ffi::c_void;

/// Spells values as the IR printer does, numbers for the unnamed included.
pub struct Names(*mut c_void);

impl Names {
    pub fn new(function: &Function) -> Names {
        Names(unsafe { ffi::tl_names_new(function.session) })
    }

    pub fn value(&self, value: Value) -> String {
        ffi::take_string(unsafe { ffi::tl_names_print(self.0, value.raw()) })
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
