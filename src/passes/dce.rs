//! `tl-dce`: copy propagation, constant folding, and removal of what is not needed.
//!
//! ```text
//! x = phi(a, a); y = x * 1; k = phi(0, k + 1)
//! if (2 < 3) return y; else return f(k)             =>    return a
//! ```
//!
//! It works on any IR. Each round folds values and branches, removes unreachable blocks, joins
//! straight ones, and threads edges past blocks that only branch on a merged flag. Then everything
//! that no effect and no branch depends on is swept away, cycles of phis included.
//!
//! Every branch that can go two ways counts as needed. So a loop is never deleted while it can be
//! reached: it may not end, and a program may rely on that.
//!
//! The sweep is the mark phase of Cytron et al., "Efficiently computing static single assignment
//! form and the control dependence graph" (1991), without control dependence.

use super::Pass;
use crate::analysis::flow::{Flow, Loop};
use crate::llvm::{Function, Site, Trait, Value};
use crate::options::Options;
use crate::rewrite::{fold, thread, tidy};

pub const PASS: Pass = Pass { name: c"tl-dce", options: &[], run };

/// A round follows constants forwards through the whole function. Another is needed only for what
/// a removed back edge or a threaded edge reveals, so real code settles in two or three.
const MOST_ROUNDS: usize = 8;

fn run(function: &mut Function, _: &Options) {
    let (mut folded, mut removed) = (0, 0);
    for _ in 0..MOST_ROUNDS {
        let mut decided = false;
        folded += fold::fold_function(function, |function, branch| {
            let message = "branch removed: it always goes the same way";
            function.passed(Site::instruction(branch), "BranchFolded", message);
            decided = true;
        });
        removed += tidy::erase_unneeded(function);
        if !thread_flags(function) && !decided {
            break;
        }
    }
    function.remove_unreachable_blocks();
    let site = Site::instruction(function.entry().terminator());
    if folded > 0 {
        let message = format_args!("copies, constants and identities folded: {folded}");
        function.passed(site, "Folded", message);
    }
    if removed > 0 {
        function.passed(site, "Removed", format_args!("unneeded instructions removed: {removed}"));
    }
    if function.wants_remarks() {
        report_idle_loops(function);
    }
}

fn thread_flags(function: &Function) -> bool {
    if !function.blocks().any(thread::is_dispatch) {
        return false;
    }
    let flow = Flow::new(function);
    let mut threaded = false;
    for &block in flow.blocks() {
        let heads_cycle =
            flow.predecessors(block).iter().any(|&b| flow.rank(b) >= flow.rank(block));
        if !heads_cycle && thread::is_dispatch(block) && thread::thread_edges(block) {
            let message = "branch bypassed on the paths that decide it";
            function.passed(Site::instruction(block.terminator()), "BranchThreaded", message);
            threaded = true;
        }
    }
    if threaded {
        function.flow_changed();
    }
    threaded
}

fn report_idle_loops(function: &Function) {
    let flow = Flow::new(function);
    let is_idle = |l: &Loop| {
        let stays_inside = |inst: Value| inst.users().iter().all(|&user| flow.defines(l.id, user));
        let has_effect =
            |inst: Value| inst.may(&[Trait::Writes, Trait::MayUnwind, Trait::MayNotReturn]);
        l.exits.len() <= 1 && l.instructions().all(|i| !has_effect(i) && stays_inside(i))
    };
    for l in flow.loops().iter().filter(|l| l.children.is_empty() && is_idle(l)) {
        let message = "loop kept: nothing uses what it computes, but it is not known to end; \
            delete it if it is not meant to wait";
        function.missed(l.site(), "LoopMayNotEnd", message);
    }
}
