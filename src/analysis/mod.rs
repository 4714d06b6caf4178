//! Read-only facts about a function. Nothing here changes IR.

pub mod effects;
pub mod flow;
pub mod identities;
pub mod pressure;
