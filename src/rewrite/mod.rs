//! Edits that passes share.

pub mod clone;
pub mod counters;
pub mod expand;
pub mod fold;
pub mod fork;
pub mod numbering;
pub mod preload;
pub mod promote;
pub mod redundancy;
pub mod thread;
pub mod tidy;
