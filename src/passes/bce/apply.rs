//! Carrying out a plan: the guard, the copy, and the removal of its checks.

use super::plan::{Method, Plan};
use crate::analysis::flow::Flow;
use crate::analysis::profit::copy::Approach;
use crate::llvm::{Block, Function, Value};
use crate::rewrite::versioning::{self, FALLBACK, Outlook, Versioning};
use crate::rewrite::{audit, peel, tidy};

/// The loop property on every copy, which keeps a second run of the pass from copying it again.
pub const VERSIONED: &str = "tightloop.bce.versioned";

/// The property of a loop whose first iterations have been peeled.
pub const PEELED: &str = "tightloop.bce.peeled";
/// The property of an original that is looked at again for other hopes, and of its copies. Their
/// remarks would repeat those of the first copy.
pub const SPARE: &str = "tightloop.bce.spare";
/// The metadata on a check in such an original whose hope has been false.
pub const HOPED: &str = "tightloop.bce.hoped";

/// Returns the headers of the loops to look at again. The conditions of the dropped checks are left
/// constant.
pub fn apply(function: &mut Function, flow: &Flow, mut plan: Plan) -> Vec<Block> {
    let (l, terms) = (plan.l, &plan.sealed.terms);
    if let Approach::Peeling(iterations) = plan.approach {
        let message =
            format_args!("iterations peeled, so that a short run meets no guard: {iterations}");
        function.passed(l.site(), "LoopPeeled", message);
        peel::peel(l, iterations);
        versioning::mark(flow, l, PEELED);
        return vec![l.header];
    }
    if !versioning::is_marked(l, SPARE) {
        report(function, flow, &plan);
    }
    plan.claims.add_counters(flow, terms);
    versioning::mark(flow, l, VERSIONED);
    let mut versioning = Versioning::open(function, flow, &plan.sealed, plan.hoisting.as_ref());
    if let Approach::IfLong(is_long) = &plan.approach {
        versioning.guard(function, is_long, Outlook::Length);
    }
    versioning.guard(function, &plan.guard, plan.outlook);
    let fast = match &plan.method {
        Method::Version => versioning.copy(".fast"),
        Method::Split(split) => {
            let (word, space) = (versioning.expander.builder().int_type(64), &split.space);
            let ((skip, count), _) = versioning.emit(|code| {
                (
                    space.skip.as_ref().map(|skip| code.poly(skip, word)),
                    code.poly(&space.count, word),
                )
            });
            skip.map(|skip| versioning.counted_copy(function, skip, ".first", false));
            versioning.counted_copy(function, count.named("tl.count"), ".fast", split.defers_test)
        }
    };

    let copy = |value| fast.value(value);
    plan.claims.apply(flow, terms, &copy, &|load| versioning.preloaded(load));
    let mut unused: Vec<Value> =
        plan.inclusive.iter().flat_map(|range| range.apply(function, &fast)).collect();
    unused.extend(plan.folds.iter().map(|fold| fold.apply(function, copy)));
    unused.extend(plan.flagged.iter().map(|flagged| flagged.apply(copy)));
    unused.extend(plan.idle.iter().map(|idle| idle.apply(function, copy)));
    let exits = plan.method.split().into_iter().flat_map(|split| &split.exits);
    unused.extend(exits.map(|fold| fold.apply(function, copy)));
    let settled = plan.method.split().into_iter().flat_map(|split| &split.settled);
    let settled: Vec<_> =
        settled.map(|t| (copy(t.value), t.value.ty().constant(t.is.into()))).collect();
    audit::replace_all(function, &settled, "this test goes one way in the loop's main part");
    unused.extend(settled.iter().map(|&(test, _)| test));
    versioning.finish(function, &fast);
    tidy::erase_unused(unused);
    let properties: &[&str] = match plan.outlook {
        Outlook::Exact => &[FALLBACK, "llvm.loop.unroll.disable", "llvm.loop.disable_nonforced"],
        Outlook::Hopeful if plan.leaves_hopes => &[SPARE],
        _ => &[FALLBACK],
    };
    properties.iter().for_each(|property| versioning::mark(flow, l, property));
    if !plan.leaves_hopes {
        return vec![fast.block(l.header)];
    }
    plan.folds.iter().for_each(|fold| fold.check.branch.instruction.set_label(HOPED, Some("")));
    vec![fast.block(l.header), l.header]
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
