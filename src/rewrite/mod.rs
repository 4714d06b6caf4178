//! Edits that passes share.

pub mod clone;
pub mod fold;
pub mod numbering;
pub mod redundancy;
pub mod thread;
pub mod tidy;
