//! Carrying out a plan: the guard, the copy, and the removal of its checks.

use super::plan::{Method, Plan};
use crate::analysis::flow::Flow;
use crate::llvm::{Block, Function, Value};
use crate::rewrite::versioning::{self, Outlook, Versioning};
use crate::rewrite::{audit, tidy};

/// The loop property on every copy, which keeps a second run of the pass from copying it again.
pub const VERSIONED: &str = "tightloop.bce.versioned";

/// Returns the header of the fast copy. The conditions of its dropped checks are left constant.
pub fn apply(function: &mut Function, flow: &Flow, mut plan: Plan) -> Block {
    report(function, flow, &plan);
    let (l, terms) = (plan.l, &plan.sealed.terms);
    plan.claims.add_counters(flow, terms);
    versioning::mark(flow, l, VERSIONED);
    let mut versioning = Versioning::open(function, flow, &plan.sealed, plan.hoisting.as_ref());
    let guard = versioning.expander.guard(&plan.guard).named("tl.guard");
    let outlook = if plan.hopeful { Outlook::Hopeful } else { Outlook::Firm };
    let fast = match &plan.method {
        Method::Version => {
            versioning.require(function, guard, outlook);
            versioning.copy(".fast")
        }
        Method::Split(split) => {
            let (word, expander) = (guard.ty().sibling_int(64), &mut versioning.expander);
            let skip = split.space.skip.as_ref().map(|skip| expander.poly(skip, word));
            let count = expander.poly(&split.space.count, word).named("tl.count");
            versioning.require(function, guard, outlook);
            skip.map(|skip| versioning.counted_copy(function, skip, ".first", false));
            versioning.counted_copy(function, count, ".fast", split.defers_test)
        }
    };

    let copy = |value| fast.value(value);
    plan.claims.apply(flow, terms, &copy, &|load| versioning.preloaded(load));
    let mut unused: Vec<Value> =
        plan.inclusive.iter().flat_map(|range| range.apply(function, &fast)).collect();
    unused.extend(plan.folds.iter().map(|fold| fold.apply(function, copy)));
    let exits = plan.method.split().into_iter().flat_map(|split| &split.exits);
    unused.extend(exits.map(|fold| fold.apply(function, copy)));
    let settled = plan.method.split().into_iter().flat_map(|split| &split.settled);
    let settled: Vec<_> =
        settled.map(|t| (copy(t.value), guard.ty().constant(t.is.into()))).collect();
    audit::replace_all(function, &settled, "this test goes one way in the loop's main part");
    unused.extend(settled.iter().map(|&(test, _)| test));
    versioning.finish(function, &fast);
    tidy::erase_unused(unused);
    if plan.expects_failure {
        for property in ["llvm.loop.unroll.disable", "llvm.loop.disable_nonforced"] {
            versioning::mark(flow, l, property);
        }
    }
    fast.block(l.header)
}

fn report(function: &Function, flow: &Flow, plan: &Plan) {
    let l = plan.l;
    let (check, message, name, how) = match &plan.method {
        Method::Version => (
            "CheckGuarded",
            "check removed from the fast copy of the loop: a guard before it shows that it passes",
            "LoopVersioned",
            "versioned behind one guard",
        ),
        Method::Split(_) => (
            "CheckSplit",
            "check removed from the main part of the loop, which runs only while it passes",
            "LoopSplit",
            "split",
        ),
    };
    let whole: Vec<_> = plan.folds.iter().filter(|fold| fold.is_whole()).collect();
    for fold in &whole {
        let own = &flow[flow.loop_of(fold.block()).expect("the check is in a loop")];
        function.passed(own.site_of(fold.check.branch.instruction), check, message);
    }
    let tests = plan.method.split().map_or(0, |split| split.settled.len());
    let locations = plan.hoisting.as_ref().map_or(0, |hoisting| hoisting.locations.len());
    let lost = [
        (whole.len(), "check"),
        (plan.folds.len() - whole.len(), "part check"),
        (tests, "counter test"),
        (locations, "reload"),
    ];
    let lost = lost
        .iter()
        .filter(|(n, _)| *n > 0)
        .map(|(n, what)| format!("{n} {what}{}", if *n == 1 { "" } else { "s" }));
    let (what, lost) =
        (if l.height > 1 { "nest" } else { "loop" }, lost.collect::<Vec<_>>().join(", "));
    function.passed(l.site(), name, format_args!("{what} {how}: the fast copy loses {lost}"));
}
