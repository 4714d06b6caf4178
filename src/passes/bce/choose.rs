//! Choosing the loops to copy.
//!
//! Each loop first makes an offer for its own checks. A loop around it takes the offer over if its
//! own guard can do as well, so that the guard runs once for the nest and one copy serves.

use super::apply::{self, Fold, Method, Plan};
use super::cost::{self, Budget};
use super::refusal::Refusal;
use super::split::{self, Split};
use super::survey::{Question, Score, Survey};
use crate::analysis::cost::{is_cold, size};
use crate::analysis::effects;
use crate::analysis::flow::{Loop, LoopId};
use crate::analysis::range::{Answer, Context, Guard, Limits};
use crate::llvm::{Block, Map, Set};
use crate::options::Options;

/// The deepest nest that gets one guard.
const TALLEST_NEST: usize = 4;

/// What a guard before one loop can do.
struct Offer<'a> {
    survey: Survey<'a>,
    /// Whether an inner loop, or this one, may well end before its count.
    leaves_early: bool,
    /// The instructions in the loops whose own checks are covered.
    covered: usize,
}

pub struct Chooser<'c, 'a> {
    context: Context<'a>,
    options: &'c Options,
    budget: &'c mut Budget,
    /// In the first round, loops that an earlier run has copied are left alone.
    is_first_round: bool,
    /// Why each check stays, unless a plan takes it.
    refusals: Map<Block, Refusal>,
}

impl<'c, 'a> Chooser<'c, 'a> {
    pub fn new(
        context: Context<'a>,
        options: &'c Options,
        budget: &'c mut Budget,
        is_first_round: bool,
    ) -> Self {
        Chooser { context, options, budget, is_first_round, refusals: Map::default() }
    }

    /// Plans copies of disjoint loops in a nest, and reports the checks that stay outside them.
    pub fn plan_nest(&mut self, root: LoopId) -> Vec<Plan<'a>> {
        let flow = self.context.flow;
        let mut loops = vec![root];
        for n in 0.. {
            let Some(&id) = loops.get(n) else { break };
            loops.extend(&flow[id].children);
        }
        let mut own = Map::<LoopId, Vec<Question>>::default();
        for &block in &flow[root].blocks {
            if let Some((l, check)) = flow.loop_of(block).zip(self.context.failures.check(block)) {
                own.entry(l).or_default().push(Question::about(check));
            }
        }
        own.retain(|&id, _| !self.is_done(&flow[id]));

        let mut offers = Map::default();
        for &id in loops.iter().rev() {
            if let Some(offer) =
                self.offer(&flow[id], own.get(&id).cloned().unwrap_or_default(), &offers)
            {
                offers.insert(id, offer);
            }
        }
        let (mut plans, mut taken) = (Vec::new(), Set::default());
        for &id in &loops {
            if flow[id].parent.is_some_and(|parent| taken.contains(&parent)) {
                taken.insert(id);
            } else if let Some(plan) = offers.remove(&id).and_then(|offer| self.accept(offer)) {
                taken.insert(id);
                plans.push(plan);
            } else {
                own.get(&id)
                    .into_iter()
                    .flatten()
                    .for_each(|question| self.report(&flow[id], question));
            }
        }
        plans
    }

    fn is_done(&self, l: &Loop) -> bool {
        let has = |property| l.back_edge().loop_property(property).is_some();
        has(crate::rewrite::fork::FALLBACK) || self.is_first_round && has(apply::VERSIONED)
    }

    fn report(&self, l: &Loop, question: &Question) {
        let refusal = self.refusals.get(&question.block()).copied().unwrap_or(Refusal::SmallGain);
        let site = l.site_of(question.check.branch.instruction);
        self.context.function.missed(site, &format!("{refusal:?}"), refusal);
    }

    /// What rules out any copy of the loop.
    fn bar(&self, l: &Loop) -> Option<Refusal> {
        Some(if !self.options.is_on("version") {
            Refusal::VersioningOff
        } else if self.context.function.optimises_for_size() {
            Refusal::OptimisingForSize
        } else if self.budget.is_exhausted() {
            Refusal::GrowthBudget
        } else if l.ends().is_none() {
            Refusal::LoopShape
        } else if l.height > TALLEST_NEST || cost::is_too_large(l, self.options) {
            Refusal::LoopTooLarge
        } else if !effects::may_clone(self.context.flow, l) {
            Refusal::CannotClone
        } else if !self.options.forced() && is_cold(self.context.function, l) {
            Refusal::ColdLoop
        } else {
            return None;
        })
    }

    fn offer(
        &mut self,
        l: &'a Loop,
        own: Vec<Question>,
        offers: &Map<LoopId, Offer<'a>>,
    ) -> Option<Offer<'a>> {
        let inner: Vec<&Offer> = (l.children.iter().filter_map(|child| offers.get(child)))
            .filter(|offer| offer.survey.score() > Score::default())
            .collect();
        if own.is_empty() && inner.is_empty() && (l.height > 1 || self.is_done(l)) {
            return None;
        }
        let bar = self.bar(l);
        // A check that no guard could remove is better explained by that.
        if bar.is_some()
            && (own.is_empty() || !self.context.function.wants_remarks() || l.ends().is_none())
        {
            self.refusals.extend(own.iter().map(Question::block).zip(std::iter::repeat(bar?)));
            return None;
        }
        let inherited =
            inner.iter().filter(|_| bar.is_none()).flat_map(|offer| &offer.survey.questions);
        let mut survey =
            Survey::new(self.context, l, own.iter().chain(inherited).cloned().collect());
        let mut leaves_early = !own.is_empty() && self.leaves_early(&mut survey);
        leaves_early |= inner.iter().any(|offer| offer.leaves_early);
        if !survey.is_complete() && self.options.is_on("overlap") {
            let better = |hoisted: &Survey| hoisted.score() > survey.score() || hoisted.promotes();
            survey = survey.with_hoisting().filter(better).unwrap_or(survey);
        }
        if (leaves_early || !survey.is_complete())
            && self.options.is_on("split")
            && !survey.promotes()
        {
            let plain = survey.score();
            survey = survey.asked(true);
            if survey.score() < plain || survey.score() == plain && !leaves_early {
                survey = survey.asked(false);
            }
        }
        self.explain(&mut survey, own.len(), bar);
        bar.is_none().then_some(())?;

        // Take over an inner loop's checks only if none of them is the worse for it.
        let (mut next, mut covered, mut keep) = (own.len(), 0, vec![true; own.len()]);
        for offer in inner {
            let (count, before) = (offer.survey.questions.len(), offer.survey.score());
            let after = Score::of(survey.answers[next..next + count].iter().flatten());
            let lifts = if before.firm > 0 { after.firm >= before.firm } else { after >= before };
            covered += if lifts { offer.covered } else { 0 };
            keep.extend(std::iter::repeat_n(lifts, count));
            next += count;
        }
        let answers = std::mem::take(&mut survey.answers);
        let kept = survey.questions.drain(..).zip(answers).zip(keep).filter(|&(_, keep)| keep);
        (survey.questions, survey.answers) =
            kept.map(|(pair, _)| pair).collect::<Vec<_>>().into_iter().unzip();
        if l.height == 1 {
            covered = size(l);
        }
        Some(Offer { survey, leaves_early, covered })
    }

    fn leaves_early(&self, survey: &mut Survey) -> bool {
        let counts = survey.model.exit_counts(survey.l.id);
        let settles = |from: Block| {
            // The second test of an inclusive range, `i + 1 <= last`, never decides anything.
            let unsure = |part: &&_| counts.iter().all(|exit| exit.test != **part);
            counts.iter().find(|exit| exit.block == from).is_some_and(|exit| {
                let onward = crate::analysis::conditions::on_edge(from, exit.onward);
                onward.iter().all(|c| {
                    c.parts().iter().filter(unsure).all(|part| !reads_memory(part.value, 4))
                })
            })
        };
        self.context.failures.ordinary_exits(survey.l).any(|(from, _)| !settles(from))
    }

    /// Records why each of the loop's own checks would stay.
    fn explain(&mut self, survey: &mut Survey, own: usize, bar: Option<Refusal>) {
        for (question, answers) in survey.questions.iter().zip(&survey.answers).take(own) {
            let obstacle = answers.iter().find_map(|answer| answer.as_ref().err());
            let refusal =
                obstacle.map(|&obstacle| Refusal::from_obstacle(&mut survey.model, obstacle));
            self.refusals.extend(refusal.or(bar).map(|refusal| (question.block(), refusal)));
        }
    }

    fn accept(&mut self, offer: Offer<'a>) -> Option<Plan<'a>> {
        let l = offer.survey.l;
        let blocks: Vec<Block> = offer.survey.questions.iter().map(Question::block).collect();
        // The rest of a nest is copied only to spare its inner loops a guard.
        let is_lopsided = l.height > 1 && offer.covered > 0 && size(l) > 3 * offer.covered + 40;
        let outcome = if is_lopsided && !self.options.forced() {
            Err(Refusal::SmallGain)
        } else {
            self.plan(offer.survey).and_then(|mut plan| {
                cost::weigh(&mut plan, self.options)?;
                self.budget.spend(&plan).map(|()| plan)
            })
        };
        if let Err(refusal) = outcome {
            let own =
                blocks.into_iter().filter(|&block| self.context.flow.loop_of(block) == Some(l.id));
            own.for_each(|block| _ = self.refusals.entry(block).or_insert(refusal));
        }
        outcome.ok()
    }

    fn plan(&self, mut survey: Survey<'a>) -> Result<Plan<'a>, Refusal> {
        let l = survey.l;
        let may_split = l.height == 1 && self.options.is_on("split") && !survey.promotes();
        let (mut tests, only) = if may_split {
            split::counter_tests(&mut survey.model, l)
        } else {
            (Vec::new(), false)
        };
        // Without checks to remove, a split pays only if it leaves the body a straight line.
        let straightens = only && l.exits.len() == 1 && !l.instructions().any(effects::may_stop);
        if survey.score() == Score::default() && !straightens && !self.options.forced() {
            tests.clear();
        }
        if !tests.is_empty() && !survey.splits {
            let plain = survey.score();
            survey = survey.asked(true);
            if survey.score() < plain {
                tests.clear();
                survey = survey.asked(false);
            }
        }

        // Hopes wait for a later round, so that a false one does not cost the firm removals.
        let hopeful = survey.score().firm == 0 && tests.is_empty();
        let takes = |answer: &Answer| answer.as_ref().is_ok_and(|proof| proof.hopeful == hopeful);
        let pairs = survey.questions.iter().zip(&survey.answers);
        let folds: Vec<Fold> =
            pairs.filter_map(|(q, answers)| Fold::of(q, answers.iter().map(takes))).collect();
        let taken = survey.answers.iter().flatten().filter(|answer| takes(answer)).flatten();
        let mut guards: Vec<Guard> = taken.map(|proof| proof.guard.clone()).collect();
        guards.extend(survey.hoisting.iter().map(|hoisting| hoisting.guard.clone()));
        if folds.is_empty() && tests.is_empty() && !survey.promotes() {
            return Err(Refusal::SmallGain);
        }

        let k = survey.model.iteration(l.id);
        let varies = guards.iter().any(|guard| guard.tests().any(|test| test.mentions(k)));
        let (guard, method) = if varies || !tests.is_empty() {
            let split = Split::plan(&mut survey, guards, &tests).ok_or(Refusal::TooComplex)?;
            if folds.is_empty() && split.settled.is_empty() {
                return Err(Refusal::TooComplex);
            }
            (split.window.guard.clone(), Method::Split(split))
        } else {
            let guard = Limits::before(l.id).fit(&survey.model, Guard::all(guards));
            (guard.ok_or(Refusal::TooComplex)?, Method::Version)
        };
        let checks = l.blocks.iter().filter(|&&block| self.context.failures.check(block).is_some());
        let leaves_no_check = folds.iter().filter(|fold| fold.is_whole()).count() == checks.count();
        Ok(Plan { survey, guard, method, folds, hopeful, leaves_no_check })
    }
}

/// Whether a load or a call is among the operands of `value`, down to `depth`.
fn reads_memory(value: crate::llvm::Value, depth: u32) -> bool {
    value.may(&[crate::llvm::Trait::Reads])
        || depth > 0
            && !value.is(crate::llvm::Opcode::Phi)
            && value.operands().any(|v| reads_memory(v, depth - 1))
}
