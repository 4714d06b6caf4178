//! Edits that passes share.

pub mod audit;
pub mod clone;
pub mod code;
pub mod count;
pub mod counters;
pub mod expand;
pub mod fold;
pub mod numbering;
pub mod peel;
pub mod preload;
pub mod promote;
pub mod redundancy;
pub mod thread;
pub mod tidy;
pub mod versioning;

use crate::analysis::flow::Flow;
use crate::llvm::Function;

/// Puts loops into canonical form, as [`Function::form_loops`] does, and takes a snapshot.
pub fn form_loops(function: &mut Function) -> Flow {
    function.form_loops();
    Flow::new(function)
}
