//! Choosing the loops to copy, and saying why the other checks stay.

use super::apply;
use super::offer::Offer;
use super::plan::{Draft, Plan};
use super::profit::{self, Budget, Merit};
use super::refusal::Refusal;
use super::survey::Question;
use crate::analysis::effects;
use crate::analysis::flow::{Flow, Loop, LoopId};
use crate::analysis::profit::copy::{self, Objection};
use crate::analysis::range::Context;
use crate::llvm::{Block, Map, Set};
use crate::options::Options;
use crate::rewrite::count;
use crate::rewrite::versioning::{self, is_marked};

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
/// The plans borrow `flow`, which is the context's, and nothing else.
pub fn choose<'f>(
    context: Context,
    flow: &'f Flow,
    options: &Options,
    roots: &[LoopId],
    round: Round,
    budget: &mut Budget,
) -> Vec<Plan<'f>> {
    let mut chooser = Chooser { context, options, round, refusals: Map::default() };
    let mut weighed: Vec<_> =
        roots.iter().flat_map(|&root| chooser.plan_nest(&flow[root])).collect();
    weighed.sort_by(|a, b| b.0.density.total_cmp(&a.0.density));
    let mut plans = Vec::new();
    for (merit, plan) in weighed {
        match budget.spend(&plan, merit) {
            Ok(()) => plans.push(plan),
            Err(refusal) => chooser.refuse(plan.folds.iter().map(|fold| fold.block()), refusal),
        }
    }
    if chooser.explains() {
        let taken: Set<LoopId> = plans.iter().map(|plan| plan.survey.l.id).collect();
        let loops = roots.iter().flat_map(|&root| flow.nest(&flow[root]));
        loops
            .filter(|l| !flow.outwards(Some(l.id)).any(|id| taken.contains(&id)))
            .for_each(|l| chooser.report(l));
    }
    plans.into_iter().map(|draft| draft.seal(flow)).collect()
}

/// A plan for the whole of a nest, in whose only copy the checks that end `required` are gone.
pub fn whole<'f>(
    context: Context,
    flow: &'f Flow,
    options: &Options,
    root: &Loop,
    required: &[Block],
    budget: &mut Budget,
) -> Option<Plan<'f>> {
    let mut chooser = Chooser { context, options, round: Round::First, refusals: Map::default() };
    let plans = chooser.plan_nest(&context.flow[root.id]);
    let (merit, plan) = plans.into_iter().find(|(_, plan)| plan.survey.l.id == root.id)?;
    let is_gone = |&block: &Block| plan.folds.iter().any(|f| f.block() == block && f.is_whole());
    let is_only_copy = plan.approach.peeled() == 0
        && plan.method.split().is_none_or(|split| split.space.skip.is_none());
    (is_only_copy && required.iter().all(is_gone)).then_some(())?;
    budget.spend(&plan, merit).ok()?;
    Some(plan.seal(flow))
}

impl<'a> Chooser<'_, 'a> {
    /// The outermost plans that pay, each with its merit.
    fn plan_nest(&mut self, root: &'a Loop) -> Vec<(Merit, Draft<'a>)> {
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
                    Err(refusal) => self.refuse(
                        Question::own(self.context, l).iter().map(Question::block),
                        refusal,
                    ),
                }
            }
        }
        plans
    }

    fn weigh(&self, offer: Offer<'a>) -> Result<(Merit, Draft<'a>), Refusal> {
        if offer.is_lopsided() && !self.options.forced() {
            return Err(Refusal::SmallGain);
        }
        let mut plan = Draft::new(offer.survey, self.options)?;
        Ok((profit::merit(&mut plan, self.options)?, plan))
    }

    fn explains(&self) -> bool {
        self.context.function.wants_remarks() || self.context.function.is_counted()
    }

    fn is_done(&self, l: &Loop) -> bool {
        is_marked(l, versioning::FALLBACK)
            || self.round == Round::First && is_marked(l, apply::VERSIONED)
    }

    fn offer(&mut self, l: &'a Loop, offers: &Map<LoopId, Offer<'a>>) -> Option<Offer<'a>> {
        let mut own = if self.is_done(l) { return None } else { Question::own(self.context, l) };
        own.retain(|question| question.check.branch.instruction.label(apply::HOPED).is_none());
        let inner = l.children.iter().filter_map(|child| offers.get(child));
        let inner: Vec<&Offer> = inner.filter(|offer| !offer.is_empty()).collect();
        if own.is_empty() && inner.is_empty() && l.height > 1 {
            return None;
        }
        let bar = self.bar(l);
        // A check that no guard could remove is better explained by that than by the bar.
        let explains = self.explains() && !own.is_empty();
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
        let Context { function, flow, .. } = self.context;
        let cap = Some(profit::cap(self.options));
        Some(match copy::objection(function, l, cap, self.options.forced()) {
            _ if l.ends().is_none() => Refusal::LoopShape,
            Some(Objection::TooLarge) => Refusal::LoopTooLarge,
            _ if !self.options.is_on("version") => Refusal::VersioningOff,
            Some(objection) => objection.into(),
            None if self.round == Round::Last => Refusal::GrowthBudget,
            None if !effects::may_clone(flow, l) => Refusal::CannotClone,
            None => return None,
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
        if self.is_done(l) || is_marked(l, apply::SPARE) {
            return;
        }
        let questions = Question::own(self.context, l);
        for question in &questions {
            let refusal =
                self.refusals.get(&question.block()).copied().unwrap_or(Refusal::SmallGain);
            let (branch, name) = (question.check.branch.instruction, format!("{refusal:?}"));
            function.missed(l.site_of(branch), &name, refusal);
            count::label_check(function, branch, &name);
        }
        if questions.is_empty() && self.round == Round::First {
            function.noted(l.site(), "NoChecks", "the loop has no checks of its own");
        }
    }
}
