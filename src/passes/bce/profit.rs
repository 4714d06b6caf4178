//! What a plan adds and saves, for the cost model to weigh. Nothing here bears on correctness.

use super::apply::PEELED;
use super::plan::Draft;
use super::refusal::Refusal;
use crate::analysis::flow::Flow;
use crate::analysis::profit::copy::{Approach, Cap, Saving};
use crate::analysis::profit::thresholds::*;
use crate::analysis::profit::{guards, vectors, work};
use crate::llvm::OrderedSet;
use crate::options::Options;
use crate::rewrite::versioning::is_marked;

/// The instructions that the pass may still add to a function.
pub struct Budget {
    left: usize,
}

impl Budget {
    pub fn new(flow: &Flow, options: &Options) -> Budget {
        let size = work::own_in(flow.blocks()).count();
        let left = match options.number("growth") {
            Some(percent) => size * percent as usize / 100,
            None if options.forced() => usize::MAX,
            None => ALLOWANCE.max(size * GROWTH as usize / 100),
        };
        Budget { left }
    }

    pub fn spend(&mut self, plan: &Draft) -> Result<(), Refusal> {
        let (copies, peeled) = (added_size(plan), peeled_size(plan));
        (copies + peeled <= self.left).then_some(()).ok_or(Refusal::GrowthBudget)?;
        // What is left of a peeled loop is paid for when it is copied.
        self.left -= if peeled > 0 { peeled } else { copies };
        Ok(())
    }
}

fn added_size(plan: &Draft) -> usize {
    let skips = plan.method.split().is_some_and(|split| split.space.skip.is_some());
    work::size(plan.survey.l) * (1 + usize::from(skips))
}

fn peeled_size(plan: &Draft) -> usize {
    let Approach::Peeling(iterations) = plan.approach else { return 0 };
    iterations * work::size(plan.survey.l)
}

pub fn cap(options: &Options) -> Cap {
    let instructions = options.number("max-size").unwrap_or(LARGEST_CHECKED_NEST) as usize;
    Cap { instructions, levels: TALLEST_CHECKED_NEST }
}

/// The work that a plan saves each time its loop is entered.
fn saving(plan: &mut Draft) -> f64 {
    let other_tests = plan.method.split().map_or(0, |split| split.saved_tests());
    let (l, model) = (plan.survey.l, &mut plan.survey.model);
    let locations = plan.survey.hoisting.iter().flat_map(|hoisting| &hoisting.locations);
    let accesses =
        locations.flat_map(|location| &location.accesses).map(|access| (access.parent(), 1.0));
    let checks = plan.folds.iter().map(|fold| (fold.block(), TEST_COST));
    let savings = checks.chain(accesses).chain([(l.header, TEST_COST * other_tests as f64)]);
    savings.map(|(block, saved)| saved * work::frequency(model, l, block)).sum()
}

/// Whether an innermost loop of the copy loses all that kept it from the vectorizer.
fn may_vectorize(plan: &mut Draft) -> bool {
    let flow = plan.survey.model.context.flow;
    let is_gone = |block| plan.folds.iter().any(|fold| fold.block() == block && fold.is_whole());
    let owners: OrderedSet<_> = plan
        .folds
        .iter()
        .filter_map(|fold| flow.loop_of(fold.block()))
        .chain([plan.survey.l.id])
        .collect();
    owners
        .into_iter()
        .any(|id| vectors::looks_vectorizable(&mut plan.survey.model, &flow[id], is_gone))
}

/// The saving for each instruction added, if the plan repays its guard and is worth a copy. Then
/// this also sets its approach.
pub fn merit(plan: &mut Draft, options: &Options) -> Result<f64, Refusal> {
    let (l, flow) = (plan.survey.l, plan.survey.model.context.flow);
    let is_nested =
        plan.folds.iter().any(|f| flow.loop_of(f.block()).is_some_and(|id| flow[id].depth > 1));
    let saving = Saving { work: saving(plan), vectorizes: may_vectorize(plan), is_nested };
    let merit = saving.worth() * l.depth as f64 / added_size(plan) as f64;
    if options.forced() {
        return Ok(merit);
    }
    let model = &mut plan.survey.model;
    let most =
        plan.method.split().map(|s| model.limits().interval(model.symbols(), &s.space.count));
    if saving.work > 0.0 && most.is_some_and(|count| count.high <= SHORTEST_SPLIT) {
        return Err(Refusal::ShortLoop);
    }
    let space = plan.method.split().map(|split| &split.space);
    let counts = space.into_iter().flat_map(|space| space.skip.iter().chain([&space.count]));
    let price = guards::price(model, l, &plan.guard, counts);
    (price.size <= LARGEST_GUARD).then_some(()).ok_or(Refusal::TooComplex)?;
    plan.approach =
        match saving.weigh(model, l, price, options.number("min-gain").unwrap_or(0).into())? {
            Approach::Peeling(_) if is_marked(l, PEELED) => Approach::Direct,
            approach => approach,
        };
    Ok(merit)
}
