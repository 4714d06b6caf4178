//! Carrying out a plan: the guard, the copy, and the removal of its checks.

use super::fold::Fold;
use super::inclusive::Inclusive;
use super::plan::{Method, Plan};
use crate::analysis::flow::Loop;
use crate::analysis::range::Context;
use crate::llvm::{Block, Value};
use crate::rewrite::expand::Expander;
use crate::rewrite::fork::{self, Fork};
use crate::rewrite::preload::Preloaded;
use crate::rewrite::tidy;

/// The loop property on every copy, which keeps a second run of the pass from copying it again.
pub const VERSIONED: &str = "tightloop.bce.versioned";

/// Returns the header of the fast copy. The conditions of its dropped checks are left constant.
pub fn apply(mut plan: Plan) -> Block {
    report(&plan);
    let (l, context) = (plan.survey.l, plan.survey.model.context);
    let nest: Vec<&Loop> = context.flow.nest(l).collect();
    let inclusive: Vec<_> =
        nest.iter().filter_map(|l| Inclusive::find(&mut plan.survey.model, l)).collect();
    let expects_failure = matches!(plan.method, Method::Version) && plan.is_decisive();

    let mut preloaded = plan.survey.hoisting.as_ref().map(|h| Preloaded::prepare(context, l, h));
    let mut fork = Fork::open(l);
    let mut expander = Expander::new(&plan.survey.model, l.id, fork.end());
    if let Some(preloaded) = &mut preloaded {
        preloaded.load(&mut fork, &mut expander);
    }
    let guard = expander.guard(&plan.guard).named("tl.guard");
    fork::mark(&nest, VERSIONED);
    let (entry, twin) = match &plan.method {
        Method::Version => {
            fork.require(guard, !plan.hopeful);
            fork.finish_in_copy()
        }
        Method::Split(split) => {
            let word = guard.ty().sibling_int(64);
            let skip = split.window.skip.as_ref().map(|skip| expander.poly(skip, word));
            let count = expander.poly(&split.window.count, word).named("tl.count");
            fork.require(guard, !plan.hopeful);
            if let Some(skip) = skip {
                fork.run_copy(skip, ".first", false);
            }
            let (entry, twin) = (fork.end(), fork.run_copy(count, ".fast", split.defers_test));
            fork.finish();
            (entry, twin)
        }
    };

    let mut unused: Vec<Value> = inclusive.iter().flat_map(|range| range.apply(&twin)).collect();
    unused.extend(plan.folds.iter().map(|fold| fold.apply(|value| twin.value(value))));
    if let Method::Split(split) = &plan.method {
        unused.extend(split.exits.iter().map(|fold| fold.apply(|value| twin.value(value))));
        for test in &split.settled {
            twin.value(test.value).replace_all_uses(guard.ty().constant(test.is.into()));
            unused.push(twin.value(test.value));
        }
    }
    if let Some(preloaded) = preloaded {
        preloaded.finish(&twin, entry);
    }
    tidy::erase_unused(unused);
    fork::mark(&nest, fork::FALLBACK);
    if expects_failure {
        for property in ["llvm.loop.unroll.disable", "llvm.loop.disable_nonforced"] {
            fork::mark(&nest, property);
        }
    }
    twin.block(l.header)
}

impl Plan<'_> {
    /// Whether a false guard all but means that a check will fail, so that the original loop is
    /// not worth unrolling or vectorizing.
    fn is_decisive(&self) -> bool {
        let Context { flow, failures, .. } = self.survey.model.context;
        let always_runs = |fold: &Fold| {
            let own = &flow[flow.loop_of(fold.block()).expect("the check is in a loop")];
            failures.ordinary_exits(own).count() == 1
                && flow.runs_every_iteration(own.id, fold.block())
        };
        !self.hopeful && self.survey.hoisting.is_none() && self.folds.iter().all(always_runs)
    }
}

fn report(plan: &Plan) {
    let (l, Context { function, flow, .. }) = (plan.survey.l, plan.survey.model.context);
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
    let whole: Vec<&Fold> = plan.folds.iter().filter(|fold| fold.is_whole()).collect();
    for fold in &whole {
        let own = &flow[flow.loop_of(fold.block()).expect("the check is in a loop")];
        function.passed(own.site_of(fold.check.branch.instruction), check, message);
    }
    let tests = plan.split().map_or(0, |split| split.settled.len());
    let places = plan.survey.hoisting.as_ref().map_or(0, |hoisting| hoisting.places.len());
    let lost = [
        (whole.len(), "check"),
        (plan.folds.len() - whole.len(), "part check"),
        (tests, "counter test"),
        (places, "reload"),
    ];
    let lost = lost
        .iter()
        .filter(|(n, _)| *n > 0)
        .map(|(n, what)| format!("{n} {what}{}", if *n == 1 { "" } else { "s" }));
    let (what, lost) =
        (if l.height > 1 { "nest" } else { "loop" }, lost.collect::<Vec<_>>().join(", "));
    function.passed(l.site(), name, format_args!("{what} {how}: the fast copy loses {lost}"));
}
