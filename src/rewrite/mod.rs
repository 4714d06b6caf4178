//! Edits that passes share.

pub mod clone;
pub mod tidy;
