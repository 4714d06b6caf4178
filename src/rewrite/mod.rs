//! Edits that passes share.

pub mod clone;
pub mod fold;
pub mod thread;
pub mod tidy;
