//! Choosing the loops to copy, and saying why the other checks stay.

use super::apply;
use super::offer::Offer;
use super::plan::Plan;
use super::profit::{self, Budget};
use super::refusal::Refusal;
use super::survey::Question;
use crate::analysis::flow::{Loop, LoopId};
use crate::analysis::range::Context;
use crate::analysis::{cost, effects};
use crate::llvm::{Block, Map, Set};
use crate::options::Options;
use crate::rewrite::fork;

/// The deepest nest that gets one guard.
const TALLEST_NEST: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Round {
    /// Loops that an earlier run of the pass has copied are left alone.
    First,
    Later,
    /// Nothing more is copied.
    Last,
}

struct Chooser<'c, 'a> {
    context: Context<'a>,
    options: &'c Options,
    round: Round,
    /// Why each check stays, unless a plan takes it.
    refusals: Map<Block, Refusal>,
}

/// Plans copies of disjoint loops in the nests of `roots`, and reports the checks outside them.
pub fn choose<'a>(
    context: Context<'a>,
    options: &Options,
    roots: &[LoopId],
    round: Round,
    budget: &mut Budget,
) -> Vec<Plan<'a>> {
    let flow = context.flow;
    let mut chooser = Chooser { context, options, round, refusals: Map::default() };
    let mut weighed: Vec<_> =
        roots.iter().flat_map(|&root| chooser.plan_nest(&flow[root])).collect();
    weighed.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut plans = Vec::new();
    for (_, plan) in weighed {
        match budget.spend(&plan) {
            Ok(()) => plans.push(plan),
            Err(refusal) => chooser.refuse(plan.folds.iter().map(|fold| fold.block()), refusal),
        }
    }
    if context.function.wants_remarks() {
        let taken: Set<LoopId> = plans.iter().map(|plan| plan.survey.l.id).collect();
        let loops = roots.iter().flat_map(|&root| flow.nest(&flow[root]));
        loops
            .filter(|l| !flow.outwards(Some(l.id)).any(|id| taken.contains(&id)))
            .for_each(|l| chooser.report(l));
    }
    plans
}

impl<'a> Chooser<'_, 'a> {
    /// The outermost plans that pay, each with its merit.
    fn plan_nest(&mut self, root: &'a Loop) -> Vec<(f64, Plan<'a>)> {
        let loops: Vec<&Loop> = self.context.flow.nest(root).collect();
        let mut offers = Map::default();
        for l in loops.iter().rev() {
            if let Some(offer) = self.offer(l, &offers) {
                offers.insert(l.id, offer);
            }
        }
        let (mut plans, mut taken) = (Vec::new(), Set::default());
        for l in loops {
            if l.parent.is_some_and(|parent| taken.contains(&parent)) {
                taken.insert(l.id);
            } else if let Some(offer) = offers.remove(&l.id) {
                match self.weigh(offer) {
                    Ok(plan) => {
                        taken.insert(l.id);
                        plans.push(plan);
                    }
                    Err(refusal) => {
                        self.refuse(self.questions(l).iter().map(Question::block), refusal)
                    }
                }
            }
        }
        plans
    }

    fn weigh(&self, offer: Offer<'a>) -> Result<(f64, Plan<'a>), Refusal> {
        if offer.is_lopsided() && !self.options.forced() {
            return Err(Refusal::SmallGain);
        }
        let mut plan = Plan::new(offer.survey, self.options)?;
        Ok((profit::merit(&mut plan, self.options)?, plan))
    }

    fn is_done(&self, l: &Loop) -> bool {
        let has = |property| l.back_edge().loop_property(property).is_some();
        has(fork::FALLBACK) || self.round == Round::First && has(apply::VERSIONED)
    }

    /// The loop's own checks.
    fn questions(&self, l: &Loop) -> Vec<Question> {
        let Context { flow, failures, .. } = self.context;
        let own = l.blocks.iter().filter(|&&block| flow.loop_of(block) == Some(l.id));
        own.filter_map(|&block| failures.check(block)).map(Question::about).collect()
    }

    fn offer(&mut self, l: &'a Loop, offers: &Map<LoopId, Offer<'a>>) -> Option<Offer<'a>> {
        let own = if self.is_done(l) { return None } else { self.questions(l) };
        let inner = l.children.iter().filter_map(|child| offers.get(child));
        let inner: Vec<&Offer> = inner.filter(|offer| !offer.is_empty()).collect();
        if own.is_empty() && inner.is_empty() && l.height > 1 {
            return None;
        }
        let bar = self.bar(l);
        // A check that no guard could remove is better explained by that than by the bar.
        let explains = self.context.function.wants_remarks() && !own.is_empty();
        let mut offer = None;
        if bar.is_none()
            || explains && !matches!(bar, Some(Refusal::LoopShape | Refusal::LoopTooLarge))
        {
            let survey =
                &mut offer.insert(Offer::new(self.context, self.options, l, &own, &inner)).survey;
            for (question, answers) in own.iter().zip(&survey.answers) {
                let obstacle = answers.iter().find_map(|answer| answer.as_ref().err());
                let refusal =
                    obstacle.map(|&obstacle| Refusal::from_obstacle(&mut survey.model, obstacle));
                self.refusals.extend(refusal.map(|refusal| (question.block(), refusal)));
            }
        }
        bar.inspect(|&bar| self.refuse(own.iter().map(Question::block), bar));
        offer.filter(|_| bar.is_none())
    }

    /// What rules out any copy of the loop.
    fn bar(&self, l: &Loop) -> Option<Refusal> {
        Some(if l.ends().is_none() {
            Refusal::LoopShape
        } else if l.height > TALLEST_NEST || profit::is_too_large(l, self.options) {
            Refusal::LoopTooLarge
        } else if !self.options.is_on("version") {
            Refusal::VersioningOff
        } else if self.context.function.optimises_for_size() {
            Refusal::OptimisingForSize
        } else if self.round == Round::Last {
            Refusal::GrowthBudget
        } else if !effects::may_clone(self.context.flow, l) {
            Refusal::CannotClone
        } else if !self.options.forced() && cost::is_cold(self.context.function, l) {
            Refusal::ColdLoop
        } else {
            return None;
        })
    }

    /// Gives a reason to those of the checks that have none yet.
    fn refuse(&mut self, blocks: impl Iterator<Item = Block>, refusal: Refusal) {
        for block in blocks {
            self.refusals.entry(block).or_insert(refusal);
        }
    }

    fn report(&self, l: &Loop) {
        let function = self.context.function;
        let questions = if self.is_done(l) { return } else { self.questions(l) };
        for question in &questions {
            let refusal =
                self.refusals.get(&question.block()).copied().unwrap_or(Refusal::SmallGain);
            function.missed(
                l.site_of(question.check.branch.instruction),
                &format!("{refusal:?}"),
                refusal,
            );
        }
        if questions.is_empty() && self.round == Round::First {
            function.noted(l.site(), "NoChecks", "the loop has no checks of its own");
        }
    }
}
