//! `tl-licm`: loop-invariant code motion.
//!
//! ```text
//! for (i = 0; i < w * h; i++)          t = w * h; s = *sum;
//!   *sum += a[(i + x) + y];            u = x + y;
//!                                      for (i = 0; i < t; i++) s += a[i + u];
//!                                      *sum = s;
//! ```
//!
//! Inner loops go first, so that what leaves one can go on to leave the next. In each loop the
//! pass hoists (`hoist`, helped by `regroup`), keeps memory in registers (`promote`), and sinks
//! what is used only afterwards (`sink`). What only a possible alias keeps in a loop then leaves
//! a copy of it, behind an overlap test (`version`). Each file says why its step is right.
//!
//! A loop needs a preheader. Trapping operations leave it only if they are certain to run, so run
//! `tl-rotate` first on a loop that is tested at the top.

mod hoist;
mod memory;
mod promote;
mod refusal;
mod regroup;
mod sink;
mod version;

use super::Pass;
use crate::llvm::{Function, Set};
use crate::options::{Declared, Options};
use crate::rewrite::form_loops;
use memory::LoopMemory;
use refusal::Refusal;

pub const PASS: Pass = Pass {
    name: c"tl-licm",
    options: &[
        Declared::Switch("motion", true),
        Declared::Switch("regroup", true),
        Declared::Switch("version", true),
    ],
    run,
};

/// Loops with more levels inside them are skipped, since each level reads all those below.
const TALLEST_NEST: usize = 64;
/// The most snapshots that one sweep takes.
const MOST_ROUNDS: usize = 4;

fn run(function: &mut Function, options: &Options) {
    if options.is_on("motion") {
        move_code(function, options);
    }
    if options.is_on("version") && version::run(function, options) {
        // The loads that have left may have been all that kept other instructions in.
        if options.is_on("motion") {
            function.quietly(|function| move_code(function, options));
        }
    }
}

fn move_code(function: &mut Function, options: &Options) {
    let mut is_done = move_in_all(function, options);
    for _ in 1..MOST_ROUNDS {
        if !is_done {
            function.quietly(|function| is_done = move_in_all(function, options));
        }
    }
}

/// Returns whether it came to every loop. One that has gained blocks waits for a new snapshot.
fn move_in_all(function: &mut Function, options: &Options) -> bool {
    let (flow, mut waiting) = (form_loops(function), Set::default());
    for l in flow.loops().iter().rev() {
        match l.preheader {
            _ if waiting.contains(&l.id) => {}
            None => Refusal::NoPreheader.report(function, l.site()),
            Some(_) if l.height > TALLEST_NEST => Refusal::NestTooDeep.report(function, l.site()),
            Some(preheader) => {
                let memory = LoopMemory::new(function, &flow, l);
                hoist::run(&memory, preheader, options.is_on("regroup"));
                sink::run(&memory);
                if promote::run(&memory, preheader) {
                    waiting.extend(flow.outwards(l.parent));
                }
            }
        }
    }
    waiting.is_empty()
}
