//! `tl-unroll`: full unrolling of short loops, and unrolling of others by a factor.
//!
//! ```text
//! do { body(i); i++ } while (i < n)
//!   =>
//! if (at least 4 iterations are left)
//!     do { body(i); body(i + 1); body(i + 2); body(i + 3); i += 4 } while (at least 4 are left)
//! if (any are left) do { body(i); i++ } while (i < n)
//! ```
//!
//! Copies of the body run in the original order and keep every side exit, so nothing is speculated.
//! Only the counted exit's test goes, and only from iterations in which the trip count shows that
//! it passes. The guard works on the number of back edges, which cannot wrap as `i + 4` or the
//! number of iterations can. The remainder loop is the original, test and all.
//!
//! It needs a preheader, one latch and LCSSA form. It unrolls innermost loops, and so an outer loop
//! once those inside it are unrolled fully. `llvm.loop.unroll.*` pragmas come first, then
//! `factor=N`, then the size and register budget in `plan`.
//!
//! It declines loops that cannot be copied, and, unless asked, loops that call a function, have no
//! known count, are large or short, or are in a function that is optimised for size.
//!
//! Davidson and Jinturkar, "An aggressive approach to loop unrolling" (1995).

mod apply;
mod plan;

use super::Pass;
use crate::analysis::failures::Failures;
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::range::{Context, Model};
use crate::llvm::{Function, Set};
use crate::options::{Declared, Options};
use crate::rewrite::{counters, fold, form_loops, tidy};
use plan::{Plan, Shape};

pub const PASS: Pass = Pass {
    name: c"tl-unroll",
    options: &[
        Declared::Number("factor", 1..=1024),
        Declared::Number("size", 0..=100_000),
        Declared::Switch("full", true),
        Declared::Switch("partial", true),
    ],
    run,
};

/// The loop property of what this pass leaves behind, so that it is not unrolled again.
const UNROLLED: &str = "tightloop.unrolled";

/// Each round unrolls one more level of a nest.
const MOST_ROUNDS: usize = 4;

fn run(function: &mut Function, options: &Options) {
    function.remove_unreachable_blocks();
    for round in 1..=MOST_ROUNDS {
        let flow = form_loops(function);
        if flow.loops().is_empty() || !unroll_level(function, &flow, options, round == MOST_ROUNDS)
        {
            break;
        }
    }
}

/// Returns whether another round could find more to do.
fn unroll_level(function: &mut Function, flow: &Flow, options: &Options, is_last: bool) -> bool {
    let failures = Failures::new(flow);
    let (mut plans, mut refusals, mut spoilt) = (Vec::new(), Vec::new(), Set::default());
    for l in flow.loops().iter().rev() {
        if spoilt.contains(&l.id) || l.back_edge().loop_property(UNROLLED).is_some() {
            continue;
        }
        let mut model = Model::new(Context::new(function, flow, &failures), Some(l.id));
        match plan::plan(&mut model, l, options) {
            Ok(plan) => {
                report(function, l, &plan);
                spoilt.extend(flow.outwards(l.parent));
                plans.push((model.seal(), plan));
            }
            Err(refusal) => refusals.push((l, refusal)),
        }
    }
    let goes_on = !is_last && !spoilt.is_empty();
    // A run that only unrolls fully leaves the explaining to the one that follows it.
    for (l, refusal) in refusals.iter().filter(|_| !goes_on && options.is_on("partial")) {
        function.missed(l.site(), &format!("{refusal:?}"), refusal);
    }
    if plans.is_empty() {
        return false;
    }
    // The planned loops are disjoint, and all analysis is done, so none disturbs another.
    let copies: Vec<_> = plans
        .iter()
        .rev()
        .flat_map(|(sealed, plan)| apply::apply(function, flow, sealed, plan))
        .collect();
    function.flow_changed();
    fold::fold_values(function, copies.iter().copied(), &Set::default());
    copies.into_iter().for_each(|inst| counters::merge_steps(function, inst));
    // This frees instructions, so it comes after the last use of their handles.
    fold::fold_function(function, |_, _| {});
    tidy::erase_unneeded(function);
    goes_on
}

fn report(function: &Function, l: &Loop, plan: &Plan) {
    let (site, copies) = (l.site(), plan.copies);
    let (name, how) = match plan.shape {
        Shape::Full(_) => {
            let message = format_args!("loop unrolled fully: {copies} iterations");
            return function.passed(site, "FullyUnrolled", message);
        }
        Shape::Even(_) => ("Unrolled", "which divides its trip count"),
        Shape::Tested => ("Unrolled", "with its exit tests in every copy"),
        Shape::Guarded(..) => ("UnrolledWithRemainder", "with a guard and a remainder loop"),
    };
    function.passed(site, name, format_args!("loop unrolled by {copies}, {how}"));
}
