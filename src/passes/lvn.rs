//! `tl-lvn`: value numbering over extended basic blocks.
//!
//! ```text
//! x = a + b; *p = x;
//! if (c) { y = b + a; z = *p; return 2 * 3 + y - z }     =>     if (c) return 6
//! ```
//!
//! An extended block is a tree of blocks of which only the root has several predecessors. Within
//! one, a computation is replaced by an equal earlier one, and a load by what was last loaded or
//! stored there. Constants are folded on the way, and commutative operations get theirs last.
//! It works on any IR and changes no edge.
//!
//! The survivor dominates what it replaces, and keeps only the flags, attributes and metadata that
//! both had. It declines to carry memory past a write that may alias, and never merges
//! allocations, volatile or atomic accesses, or convergent calls.
//!
//! Briggs, Cooper and Simpson, "Value numbering" (1997).

use super::Pass;
use crate::analysis::flow::Flow;
use crate::llvm::Function;
use crate::options::Options;
use crate::rewrite::numbering::{Reach, number_values};

pub const PASS: Pass = Pass { name: c"tl-lvn", options: &[], run };

fn run(function: &mut Function, _: &Options) {
    function.remove_unreachable_blocks();
    number_values(function, &Flow::new(function), Reach::ExtendedBlock, true);
}
