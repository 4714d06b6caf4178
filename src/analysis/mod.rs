//! Read-only facts about a function. Nothing here changes IR.

pub mod address;
pub mod conditions;
pub mod dataflow;
pub mod effects;
pub mod expression;
pub mod failures;
pub mod family;
pub mod flow;
pub mod identities;
pub mod induction;
pub mod operands;
pub mod overlap;
pub mod profit;
pub mod range;
pub mod suspects;
