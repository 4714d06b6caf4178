//! `tl-bce`: bounds-check elimination, for any check: a branch that rarely goes one way.
//!
//! ```text
//! for (i = 0; i < n; i++) {            if (k >= 0 && k + n <= len)
//!   if (k + i >=u len) fail(k + i);      for (i = 0; i < n; i++) a[k + i] = 0;
//!   a[k + i] = 0;                      else
//! }                                      the original loop
//! ```
//!
//! In order, it
//! 1. deletes the checks that are proved to pass (`proofs`), and merges `runs` of them;
//! 2. gives a `trial` to each loop whose checks make a call and come back;
//! 3. asks, for each loop, which checks a guard before it could vouch for (`survey`), and whether
//!    for all iterations or for a safe space of them (`split`);
//! 4. picks the outermost loops that repay a copy (`offer`, `plan`, `profit`, `choose`), copies
//!    or peels them (`apply`), and looks at the fast copies again for what is left and for `hopes`;
//! 5. fuses the two signed tests of each remaining check into one (`fuse`).
//!
//! A check is dropped only from iterations in which it is known to pass, and nothing is reordered.
//! A program that fails therefore fails in the original loop: at the same iteration, with the
//! same arguments, after the same effects. Each check that stays gets a remark (`refusal`).
//!
//! After Markstein, Cocke and Markstein, "Optimization of range checking" (1982).

mod apply;
mod choose;
mod clamps;
mod flags;
mod fold;
mod fuse;
mod hopes;
mod inclusive;
mod offer;
mod plan;
mod print;
mod profit;
mod proofs;
mod refusal;
mod runs;
mod sink;
mod split;
mod survey;
mod thaw;
mod trial;

pub use print::PRINTER;

use super::Pass;
use crate::analysis::failures::Failures;
use crate::analysis::flow::{Flow, LoopId};
use crate::analysis::range::Context;
use crate::analysis::suspects::Kinds;
use crate::llvm::{Block, Function, OrderedSet, Set};
use crate::options::{Declared, Options};
use crate::rewrite::{self, form_loops};
use choose::Round;
use profit::Budget;

pub const PASS: Pass = Pass {
    name: c"tl-bce",
    options: &[
        Declared::Switch("version", true),
        Declared::Switch("split", true),
        Declared::Switch("overlap", true),
        Declared::Switch("outside-loops", true),
        Declared::Switch("returns", true),
        Declared::Switch("reports", true),
        Declared::Switch("capacity", true),
        Declared::Switch("data", true),
        Declared::Switch("runs", true),
        Declared::Number("growth", 0..=10_000),
        Declared::Number("max-size", 0..=1_000_000),
        Declared::Number("min-gain", 0..=100),
    ],
    run,
};

/// A loop may be copied four times: with its nest, to be peeled, by itself, and for hopeful guards.
const ROUNDS: [Round; 5] = [Round::First, Round::Later, Round::Later, Round::Later, Round::Last];

/// The runs of checks on different arrays may be interleaved. Each sweep merges one.
const MOST_MERGES: usize = 3;

fn run(function: &mut Function, options: &Options) {
    let mut flow = form_loops(function);
    if flow.loops().is_empty() && !options.is_on("outside-loops") && !options.is_on("runs") {
        return;
    }
    let mut failures = Failures::with_kinds(&flow, kinds(options));
    thaw::run(function, &flow, &failures);
    if proofs::remove_checks(function, &flow, &failures, options) {
        rewrite::fold::decide_branches(function);
        (flow, failures) = analyse(function, options);
    }

    for _ in 0..MOST_MERGES {
        if !options.is_on("runs") || !runs::merge(function, &flow, &failures, options) {
            break;
        }
        rewrite::fold::decide_branches(function);
        (flow, failures) = analyse(function, options);
    }

    let mut budget = Budget::new(&flow, options);
    let tried = trial::run(function, &flow, &failures, options, &mut budget);
    if tried.is_some() {
        (flow, failures) = analyse(function, options);
    }
    let mut tried = tried.unwrap_or_default();
    let mut roots: Vec<LoopId> =
        flow.loops().iter().filter(|l| l.depth == 1).map(|l| l.id).collect();
    for round in ROUNDS {
        let context = Context::new(function, &flow, &failures);
        let plans = choose::choose(context, &flow, options, &roots, round, &mut budget);
        let mut copies: Vec<Block> =
            plans.into_iter().flat_map(|plan| apply::apply(function, &flow, plan)).collect();
        copies.append(&mut tried);
        if copies.is_empty() {
            break;
        }
        rewrite::fold::decide_branches(function);
        // A copy behind a guard that folded is gone, and a new block may get its address.
        let alive: Set<Block> = function.blocks().collect();
        copies.retain(|header| alive.contains(header));
        (flow, failures) = analyse(function, options);
        sink::run(&flow);
        let headed = |&header: &Block| flow.loop_of(header).filter(|&l| flow[l].header == header);
        let all: OrderedSet<LoopId> = copies.iter().filter_map(headed).collect();
        let is_outermost = |&id: &LoopId| flow.outwards(flow[id].parent).all(|l| !all.contains(&l));
        roots = all.iter().copied().filter(is_outermost).collect();
    }

    if fuse::fuse_checks(function, &flow, &failures, options) {
        rewrite::fold::decide_branches(function);
    }
}

fn kinds(options: &Options) -> Kinds {
    let [returns, reports, capacity, data] =
        ["returns", "reports", "capacity", "data"].map(|name| options.is_on(name));
    Kinds { returns, reports, capacity, data }
}

fn analyse(function: &mut Function, options: &Options) -> (Flow, Failures) {
    let flow = form_loops(function);
    let failures = Failures::with_kinds(&flow, kinds(options));
    (flow, failures)
}
