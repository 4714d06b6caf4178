//! The markers that become the run-time tests of an audited build.

use super::{Function, Value, ffi};

impl Function {
    /// Whether rewrites are to test at run time what they rely on.
    pub fn is_audited(&self) -> bool {
        self.is_audited
    }

    pub fn set_audited(&mut self, is_audited: bool) {
        self.is_audited = is_audited;
    }

    /// The name of the pass that is running.
    pub fn pass_name(&self) -> &'static str {
        self.pass.to_str().expect("pass names are ASCII")
    }

    pub fn demangled_name(&self) -> String {
        ffi::take_string(unsafe { ffi::tl_demangled_name(self.session) })
    }
}

impl Value {
    /// `file:line` in the function's own source, where there is debug information.
    pub fn source_line(self) -> Option<String> {
        self.block()?;
        let line = ffi::take_string(unsafe { ffi::tl_source_line(self.raw()) });
        Some(line).filter(|line| !line.is_empty())
    }

    /// Puts a marker before this instruction. `holds` is an `i1` that is not poison.
    pub fn add_audit_marker(self, holds: Value, message: &str) -> Value {
        assert!(self.block().is_some() && holds.ty().int_width() == Some(1));
        Value::new(unsafe { ffi::tl_audit_marker(self.raw(), holds.raw(), message.into()) })
    }

    /// Turns a marker into a branch to code that prints its message and aborts.
    pub fn lower_audit_marker(self) {
        assert!(self.block().is_some() && self.intrinsic() == Some("annotation"));
        unsafe { ffi::tl_audit_branch(self.raw()) };
        self.erase();
    }
}
