//! Optimisation remarks.

use super::{Function, Value, ffi};
use inkwell::llvm_sys::prelude::LLVMValueRef;
use std::fmt::Display;

/// What a remark is about. Its instructions have to be in the function still.
#[derive(Clone, Copy)]
pub struct Site {
    at: Value,
    back_edge: Option<Value>,
    about_loop: bool,
}

impl Site {
    pub fn instruction(at: Value) -> Site {
        Site { at, back_edge: None, about_loop: false }
    }

    /// An instruction in the loop that `back_edge` closes. If it comes from an inlined call, the
    /// remark stands at the call in the loop's body.
    pub fn in_loop(at: Value, back_edge: Value) -> Site {
        Site { at, back_edge: Some(back_edge), about_loop: false }
    }

    /// The loop that `back_edge` closes, and which `inside` is part of.
    pub fn whole_loop(inside: Value, back_edge: Value) -> Site {
        Site { at: inside, back_edge: Some(back_edge), about_loop: true }
    }

    /// The file, the line and the column, where there is debug information.
    pub fn location(self) -> Option<(String, u32, u32)> {
        let ((at, back_edge), mut numbers) = (self.raw(), [0; 2]);
        let file = unsafe { ffi::tl_location(at, back_edge, self.about_loop, &mut numbers) };
        (!file.is_null()).then(|| (ffi::take_string(file), numbers[0], numbers[1]))
    }

    fn raw(self) -> (LLVMValueRef, LLVMValueRef) {
        assert!(self.at.block().is_some(), "a remark is about an erased instruction");
        let back_edge = self.back_edge.filter(|edge| edge.block().is_some());
        (self.at.raw(), back_edge.map_or(std::ptr::null_mut(), Value::raw))
    }
}

enum Kind {
    Passed,
    Missed,
    Analysis,
}

impl Function {
    pub fn wants_remarks(&self) -> bool {
        unsafe { ffi::tl_wants_remarks(self.session, self.pass.as_ptr()) }
    }

    /// Reports a rewrite. `name` is part of the interface: tools select by it.
    pub fn passed(&self, site: Site, name: &str, message: impl Display) {
        self.remark(Kind::Passed, site, name, &message);
    }

    /// Reports why something was left alone.
    pub fn missed(&self, site: Site, name: &str, message: impl Display) {
        if !self.is_quiet {
            self.remark(Kind::Missed, site, name, &message);
        }
    }

    /// Reports a fact for tools, which -Rpass and -Rpass-missed do not show.
    pub fn noted(&self, site: Site, name: &str, message: impl Display) {
        self.remark(Kind::Analysis, site, name, &message);
    }

    /// Goes over code a second time, without repeating the missed remarks.
    pub fn quietly(&mut self, work: impl FnOnce(&mut Function)) {
        let was_quiet = std::mem::replace(&mut self.is_quiet, true);
        work(self);
        self.is_quiet = was_quiet;
    }

    fn remark(&self, kind: Kind, site: Site, name: &str, message: &dyn Display) {
        if !self.wants_remarks() {
            return;
        }
        let ((at, back_edge), message) = (site.raw(), message.to_string());
        unsafe {
            ffi::tl_remark(
                self.session,
                self.pass.as_ptr(),
                kind as u32,
                name.into(),
                message.as_str().into(),
                at,
                back_edge,
                site.about_loop,
            );
        }
    }
}
