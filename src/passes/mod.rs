//! One file, or one small folder, for each pass. Each exports a `PASS` for src/pipeline.rs.

pub mod bce;
pub mod cse;
pub mod dce;
pub mod lftr;
pub mod licm;
pub mod lvn;
pub mod pre;
pub mod print_dataflow;
pub mod print_iv;
pub mod print_loops;
pub mod rotate;
pub mod strength;
pub mod unroll;

use crate::llvm::Function;
use crate::options::{Declared, Options};
use std::ffi::CStr;

pub struct Pass {
    pub name: &'static CStr,
    /// The options besides `off`, `force`, `audit` and `count`, which every pass takes.
    pub options: &'static [Declared],
    pub run: fn(&mut Function, &Options),
}

impl Pass {
    pub fn only_prints(&self) -> bool {
        self.name.to_bytes().starts_with(b"print<")
    }
}
