//! Read-only facts about a function. Nothing here changes IR.

pub mod address;
pub mod dataflow;
pub mod effects;
pub mod expression;
pub mod flow;
pub mod identities;
pub mod pressure;
pub mod solver;
