//! What a plan adds and saves, for the cost model to weigh. Nothing here bears on correctness.

use super::apply::PEELED;
use super::plan::Draft;
use super::refusal::Refusal;
use crate::analysis::failures::Kind;
use crate::analysis::flow::{Flow, LoopId};
use crate::analysis::profit::copy::{Approach, Cap, Saving};
use crate::analysis::profit::thresholds::*;
use crate::analysis::profit::{guards, vectors, work};
use crate::llvm::OrderedSet;
use crate::options::Options;
use crate::rewrite::versioning::is_marked;

/// The instructions that the pass may add to a function.
pub struct Budget {
    most: usize,
    /// The same, for plans without a great gain.
    modest: usize,
    spent: usize,
}

impl Budget {
    pub fn new(flow: &Flow, options: &Options) -> Budget {
        let size = work::own_in(flow.blocks()).count();
        let [most, modest] = match options.number("growth") {
            Some(percent) => [size * percent as usize / 100; 2],
            None if options.forced() => [usize::MAX; 2],
            None => [GROWTH, MODEST_GROWTH].map(|(percent, least)| least.max(size * percent / 100)),
        };
        Budget { most, modest, spent: 0 }
    }

    pub fn spend(&mut self, plan: &Draft, merit: Merit) -> Result<(), Refusal> {
        let (copies, peeled) =
            (added_size(plan), plan.approach.peeled() * work::size(plan.survey.l));
        let limit = if merit.is_great { self.most } else { self.modest };
        (self.spent + copies + peeled <= limit).then_some(()).ok_or(Refusal::GrowthBudget)?;
        // What is left of a peeled loop is paid for when it is copied.
        self.spent += if peeled > 0 { peeled } else { copies };
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub struct Merit {
    /// The saving for each instruction added.
    pub density: f64,
    is_great: bool,
}

fn added_size(plan: &Draft) -> usize {
    let skips = plan.method.split().is_some_and(|split| split.space.skip.is_some());
    work::size(plan.survey.l) * (1 + usize::from(skips))
}

pub fn cap(options: &Options) -> Cap {
    let instructions = options.number("max-size").unwrap_or(LARGEST_CHECKED_NEST) as usize;
    Cap { instructions, levels: TALLEST_CHECKED_NEST }
}

/// What a plan saves each time its loop is entered.
fn saving(plan: &mut Draft) -> Saving {
    let other_tests = plan.method.split().map_or(0, |split| split.saved_tests());
    let (l, flow, vectorized) = (plan.survey.l, plan.survey.model.context.flow, vectorized(plan));
    let locations = plan.survey.hoisting.iter().flat_map(|hoisting| &hoisting.locations);
    let accesses =
        locations.flat_map(|location| &location.accesses).map(|access| (access.parent(), 1.0));
    let checks = plan.folds.iter().map(|fold| match fold.check.kind {
        Kind::Returns | Kind::Skips => (fold.block(), DOUBTFUL_TEST_COST),
        Kind::Stops | Kind::Reports | Kind::Grows => (fold.block(), TEST_COST),
    });
    let is_nested =
        plan.folds.iter().any(|f| flow.loop_of(f.block()).is_some_and(|id| flow[id].depth > 1));
    let mut saving = Saving { work: 0.0, in_vectors: 0.0, is_nested };
    for (block, each) in checks.chain(accesses).chain([(l.header, TEST_COST * other_tests as f64)])
    {
        let saved = each * work::frequency(&mut plan.survey.model, l, block);
        saving.work += saved;
        if flow.loop_of(block).is_some_and(|id| vectorized.contains(&id)) {
            saving.in_vectors += saved;
        }
    }
    saving
}

/// The innermost loops of the copy that lose all that kept them from the vectorizer.
fn vectorized(plan: &mut Draft) -> OrderedSet<LoopId> {
    let flow = plan.survey.model.context.flow;
    let is_gone = |block| plan.folds.iter().any(|fold| fold.block() == block && fold.is_whole());
    let owners = plan.folds.iter().filter_map(|fold| flow.loop_of(fold.block()));
    let mut owners: OrderedSet<_> = owners.chain([plan.survey.l.id]).collect();
    owners.retain(|&id| vectors::looks_vectorizable(&mut plan.survey.model, &flow[id], is_gone));
    owners
}

/// Whether a plan repays its guard and is worth a copy. If so, this also sets its approach.
pub fn merit(plan: &mut Draft, options: &Options) -> Result<Merit, Refusal> {
    let (l, saving) = (plan.survey.l, saving(plan));
    let least_gain = f64::from(options.number("min-gain").unwrap_or(0));
    let merit = Merit {
        density: saving.worth() * l.depth as f64 / added_size(plan) as f64,
        is_great: saving.gain(&mut plan.survey.model, l) >= GREAT_GAIN * least_gain,
    };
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
    plan.approach = match saving.weigh(model, l, price, least_gain)? {
        Approach::Peeling(_) if is_marked(l, PEELED) => Approach::Direct,
        approach if approach.rules_out(model, &plan.guard) => return Err(Refusal::ShortLoop),
        approach => approach,
    };
    Ok(merit)
}
