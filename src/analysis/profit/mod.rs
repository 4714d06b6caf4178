//! The cost model. It decides what pays, and never what is legal.
//!
//! - `thresholds`: every number that it rests on.
//! - `work`: the size of a loop, its iterations, and the cost of code.
//! - `copy`: whether a second copy of a loop is worth having.
//! - `guards` and `exact`: what a guard costs, and whether it is false only before a failure.
//! - `runs`: whether a run of checks is worth merging.
//! - `bounds`: which bounds make a guard that will be true.
//! - `vectors` and `pressure`: whether a loop will vectorize, and the registers that it needs.

pub mod bounds;
pub mod copy;
pub mod exact;
pub mod guards;
pub mod pressure;
pub mod runs;
pub mod thresholds;
pub mod vectors;
pub mod work;
