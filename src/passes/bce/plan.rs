//! From a survey to a plan: which checks go, behind which guard, and by which method.

use super::fold::Fold;
use super::inclusive::Inclusive;
use super::refusal::Refusal;
use super::split::{self, CounterTest, Split};
use super::survey::{Score, Survey};
use crate::analysis::effects;
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::overlap::Hoisting;
use crate::analysis::profit::work;
use crate::analysis::range::{Context, Sealed};
use crate::arith::{Answer, Guard};
use crate::options::Options;
use crate::rewrite::audit::Claims;

pub enum Method {
    /// The guard chooses between the copy and the original.
    Version,
    Split(Box<Split>),
}

impl Method {
    pub fn split(&self) -> Option<&Split> {
        match self {
            Method::Version => None,
            Method::Split(split) => Some(split),
        }
    }
}

/// A plan that still has its model, so that it can be weighed.
pub struct Draft<'a> {
    pub survey: Survey<'a>,
    /// Fit to be evaluated.
    pub guard: Guard,
    pub method: Method,
    pub folds: Vec<Fold>,
    /// Whether the guard may well be false in a run that does not fail.
    pub hopeful: bool,
}

/// A [`Draft`] with every decision made.
pub struct Plan<'f> {
    pub l: &'f Loop,
    pub sealed: Sealed,
    pub hoisting: Option<Hoisting>,
    pub guard: Guard,
    pub method: Method,
    pub folds: Vec<Fold>,
    pub inclusive: Vec<Inclusive>,
    pub claims: Claims,
    pub hopeful: bool,
    /// Whether a false guard all but means that a check will fail, so that the original loop is
    /// not worth unrolling or vectorizing.
    pub expects_failure: bool,
}

fn is_taken(answer: &Answer, hopeful: bool) -> bool {
    answer.as_ref().is_ok_and(|proof| proof.hopeful == hopeful)
}

impl<'a> Draft<'a> {
    pub fn new(mut survey: Survey<'a>, options: &Options) -> Result<Draft<'a>, Refusal> {
        let (l, tests) = (survey.l, tests_to_split_on(&mut survey, options));
        // Hopes wait for a later round, so that a false one does not cost the firm removals.
        let hopeful = survey.score().firm == 0 && survey.score().hopeful > 0 && tests.is_empty();
        let takes = |answer: &Answer| is_taken(answer, hopeful);
        let pairs = survey.questions.iter().zip(&survey.answers);
        let folds: Vec<Fold> =
            pairs.filter_map(|(q, answers)| Fold::of(q, answers.iter().map(takes))).collect();
        if folds.is_empty() && tests.is_empty() {
            return Err(Refusal::SmallGain);
        }
        let taken = survey.answers.iter().flatten().filter(|answer| takes(answer)).flatten();
        let mut guards: Vec<Guard> = taken.map(|proof| proof.guard.clone()).collect();
        guards.extend(survey.hoisting.iter().map(|hoisting| hoisting.guard.clone()));

        let k = survey.model.iteration(l.id);
        let varies = guards.iter().any(|guard| guard.tests().any(|test| test.mentions(k)));
        let (guard, method) = if varies || !tests.is_empty() {
            let split = Split::plan(&mut survey, guards, &tests);
            let split = split
                .filter(|s| !folds.is_empty() || !s.settled.is_empty())
                .ok_or(Refusal::TooComplex)?;
            (split.space.guard.clone(), Method::Split(Box::new(split)))
        } else {
            let guard = survey.model.limits().fit(survey.model.symbols(), Guard::all(guards));
            (guard.ok_or(Refusal::GuardNeverTrue)?, Method::Version)
        };
        Ok(Draft { survey, guard, method, folds, hopeful })
    }

    pub fn seal(self, flow: &Flow) -> Plan<'_> {
        let expects_failure = self.is_decisive();
        let Draft { survey, guard, method, folds, hopeful } = self;
        let Survey { mut model, l, hoisting, questions, answers, .. } = survey;
        let inclusive = flow.nest(l).filter_map(|l| Inclusive::find(&mut model, l)).collect();
        let claims = questions.iter().zip(&answers).flat_map(|(question, answers)| {
            question.claims(answers, |answer| is_taken(answer, hopeful))
        });
        let is_preloaded = |load| hoisting.as_ref().is_some_and(|hoisting| hoisting.preloads(load));
        let claims = Claims::plan(&model, claims, &is_preloaded);
        let (l, sealed) = (&flow[l.id], model.seal());
        Plan {
            l,
            sealed,
            hoisting,
            guard,
            method,
            folds,
            inclusive,
            claims,
            hopeful,
            expects_failure,
        }
    }

    fn is_decisive(&self) -> bool {
        let Context { flow, failures, .. } = self.survey.model.context;
        let always_runs = |fold: &Fold| {
            let own = &flow[flow.loop_of(fold.block()).expect("the check is in a loop")];
            failures.ordinary_exits(own).count() == 1
                && flow.runs_every_iteration(own.id, fold.block())
        };
        matches!(self.method, Method::Version)
            && !self.hopeful
            && self.survey.hoisting.is_none()
            && self.folds.iter().all(always_runs)
    }
}

/// The tests on the counter that are worth a split. If there are any, the survey is for one.
fn tests_to_split_on(survey: &mut Survey, options: &Options) -> Vec<CounterTest> {
    let l = survey.l;
    if l.height > 1 || !options.is_on("split") || survey.promotes() {
        return Vec::new();
    }
    let has_checks = survey.score() > Score::default();
    let runs_through = || l.exits.len() == 1 && !l.instructions().any(effects::may_stop);
    if !options.forced()
        && if has_checks { work::leaves_early(&mut survey.model, l) } else { !runs_through() }
    {
        return Vec::new();
    }
    // Without checks to remove, a split pays only if it leaves the body a straight line.
    let (tests, straightens) = split::counter_tests(&mut survey.model, l);
    let wanted = !tests.is_empty() && (has_checks || straightens || options.forced());
    if wanted && (survey.splits || survey.try_split(|split, plain| split >= plain)) {
        tests
    } else {
        Vec::new()
    }
}
