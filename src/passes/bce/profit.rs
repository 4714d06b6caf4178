//! Whether a copy of a loop repays its guard and its size. Nothing here bears on correctness.
//!
//! The defaults were tuned on `scripts/bench kernels` and `scripts/bench crates`.

use super::plan::Plan;
use super::refusal::Refusal;
use crate::analysis::cost;
use crate::analysis::flow::{Flow, Loop};
use crate::llvm::OrderedSet;
use crate::options::Options;

/// By default a function may grow by this percentage, or by `ALLOWANCE` instructions if that is
/// more: enough for a few copies of any kernel.
const GROWTH: u32 = 100;
const ALLOWANCE: usize = 400;
/// By default a nest with more instructions is not copied.
const MAX_SIZE: u32 = 2000;
/// The cost of a test and its branch, where an addition is 1.
const TEST: f64 = 2.0;
/// What a gain counts for in a loop inside another.
const NESTED_BONUS: f64 = 1.5;
/// How much more is asked of a loop that may end at once, having paid for its guard.
const SEARCH_PENALTY: f64 = 1.25;

/// The instructions that the pass may still add to a function.
pub struct Budget {
    left: usize,
}

impl Budget {
    pub fn new(flow: &Flow, options: &Options) -> Budget {
        let size: usize = flow.blocks().iter().map(|block| block.instructions().count()).sum();
        let left = match options.number("growth") {
            Some(percent) => size * percent as usize / 100,
            None if options.forced() => usize::MAX,
            None => ALLOWANCE.max(size * GROWTH as usize / 100),
        };
        Budget { left }
    }

    pub fn spend(&mut self, plan: &Plan) -> Result<(), Refusal> {
        self.left = self.left.checked_sub(added_size(plan)).ok_or(Refusal::GrowthBudget)?;
        Ok(())
    }
}

fn added_size(plan: &Plan) -> usize {
    let skips = plan.split().is_some_and(|split| split.window.skip.is_some());
    cost::size(plan.survey.l) * (1 + usize::from(skips))
}

pub fn is_too_large(l: &Loop, options: &Options) -> bool {
    l.instructions().nth(options.number("max-size").unwrap_or(MAX_SIZE) as usize).is_some()
}

/// The work that a plan saves each time its loop is entered.
fn saving(plan: &mut Plan) -> f64 {
    let other_tests = plan.split().map_or(0, |split| split.saved_tests());
    let (l, model) = (plan.survey.l, &mut plan.survey.model);
    let places = plan.survey.hoisting.iter().flat_map(|hoisting| &hoisting.places);
    let accesses = places.flat_map(|place| &place.accesses).map(|access| (access.home(), 1.0));
    let checks = plan.folds.iter().map(|fold| (fold.block(), TEST));
    let savings = checks.chain(accesses).chain([(l.header, TEST * other_tests as f64)]);
    savings.map(|(block, saved)| saved * cost::frequency(model, l, block)).sum()
}

/// Whether an innermost loop of the copy loses all that kept it from the vectorizer.
fn may_vectorize(plan: &mut Plan) -> bool {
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
        .any(|id| cost::looks_vectorizable(&mut plan.survey.model, &flow[id], is_gone))
}

/// The saving for each instruction added, if the plan repays its guard and is worth a copy.
pub fn merit(plan: &mut Plan, options: &Options) -> Result<f64, Refusal> {
    let (l, mut saved) = (plan.survey.l, saving(plan));
    if may_vectorize(plan) {
        saved *= cost::VECTOR_BONUS;
    }
    let merit = saved * l.depth as f64 / added_size(plan) as f64;
    if options.forced() {
        return Ok(merit);
    }
    let model = &plan.survey.model;
    let is_narrow = plan.split().is_some_and(|split| model.interval(&split.window.count).high < 4);
    if saved > 0.0 && (is_narrow || saved <= 1.5 * cost::of_guard(model, &plan.guard)) {
        return Err(Refusal::ShortLoop);
    }
    let flow = model.context.flow;
    let is_nested =
        plan.folds.iter().any(|f| flow.loop_of(f.block()).is_some_and(|id| flow[id].depth > 1));
    let gain = 100.0 * saved / cost::work(&mut plan.survey.model, l)
        * if is_nested { NESTED_BONUS } else { 1.0 };
    let mut wanted = f64::from(options.number("min-gain").unwrap_or(0));
    if cost::leaves_early(&mut plan.survey.model, l) {
        wanted *= SEARCH_PENALTY;
    }
    if saved > 0.0 && gain >= wanted { Ok(merit) } else { Err(Refusal::SmallGain) }
}
