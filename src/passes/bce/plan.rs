//! From a survey to a plan: which checks go, behind which guard, and by which method.

use super::clamps::{self, Idle};
use super::flags::{self, Flagged};
use super::fold::Fold;
use super::hopes;
use super::inclusive::Inclusive;
use super::refusal::Refusal;
use super::split::{self, CounterTest, Split};
use super::survey::{Score, Survey};
use crate::analysis::effects;
use crate::analysis::failures::Kind;
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::overlap::Hoisting;
use crate::analysis::profit::copy::Approach;
use crate::analysis::profit::thresholds::{LEAST_MAGNITUDE, LONG_GUARD};
use crate::analysis::profit::{exact, guards, work};
use crate::analysis::range::{Model, Sealed};
use crate::arith::{Answer, Guard, by_magnitudes, dividing_last};
use crate::options::Options;
use crate::rewrite::audit::Claims;
use crate::rewrite::versioning::Outlook;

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
    pub approach: Approach,
    /// For each part of each question, whether the guard vouches for it.
    taken: Vec<Vec<bool>>,
    outlook: Outlook,
}

/// A [`Draft`] with every decision made.
pub struct Plan<'f> {
    pub l: &'f Loop,
    pub sealed: Sealed,
    pub hoisting: Option<Hoisting>,
    pub guard: Guard,
    pub method: Method,
    pub folds: Vec<Fold>,
    pub approach: Approach,
    pub inclusive: Vec<Inclusive>,
    pub flagged: Vec<Flagged>,
    pub idle: Vec<Idle>,
    pub claims: Claims,
    pub outlook: Outlook,
    /// Whether other hopes may come true where the guard is false.
    pub leaves_hopes: bool,
}

impl<'a> Draft<'a> {
    pub fn new(mut survey: Survey<'a>, options: &Options) -> Result<Draft<'a>, Refusal> {
        let (l, tests) = (survey.l, tests_to_split_on(&mut survey, options));
        // Hopes wait for a later round, so that a false one does not cost the firm removals.
        let hopeful = survey.score().firm == 0 && survey.score().hopeful > 0 && tests.is_empty();
        let is_firm = |answer: &Answer| answer.as_ref().is_ok_and(|proof| !proof.hopeful);
        let taken = match hopeful {
            true => hopes::first(&mut survey),
            false => {
                survey.answers.iter().map(|parts| parts.iter().map(is_firm).collect()).collect()
            }
        };
        let pairs = survey.questions.iter().zip(&taken);
        let folds: Vec<Fold> = pairs
            .filter_map(|(question, taken)| Fold::of(question, taken.iter().copied()))
            .collect();
        if folds.is_empty() && tests.is_empty() {
            return Err(Refusal::SmallGain);
        }
        let answers = survey.answers.iter().flatten().zip(taken.iter().flatten());
        let proofs = answers.filter(|(_, is_taken)| **is_taken).flat_map(|(answer, _)| answer);
        let mut guards: Vec<Guard> = proofs.map(|proof| proof.guard.clone()).collect();
        guards.extend(survey.hoisting.iter().map(|hoisting| hoisting.guard.clone()));

        let k = survey.model.iteration(l.id);
        let varies = guards.iter().any(|guard| guard.tests().any(|test| test.mentions(k)));
        let (guard, method, is_coarse) = if varies || !tests.is_empty() {
            let split = Split::plan(&mut survey, guards, &tests);
            let split = split
                .filter(|s| !folds.is_empty() || !s.settled.is_empty())
                .ok_or(Refusal::TooComplex)?;
            (split.space.guard.clone(), Method::Split(Box::new(split)), true)
        } else {
            let (guard, is_coarse) = fit(&mut survey.model, l, Guard::all(guards))?;
            (guard, Method::Version, is_coarse)
        };
        let outlook = match hopeful {
            true => Outlook::Hopeful,
            false if !is_coarse && is_exact(&mut survey, &taken) => Outlook::Exact,
            false => Outlook::Firm,
        };
        Ok(Draft { survey, guard, method, folds, approach: Approach::Direct, taken, outlook })
    }

    pub fn seal(self, flow: &Flow) -> Plan<'_> {
        let Draft { survey, guard, method, folds, approach, taken, outlook } = self;
        let hopes = survey.score().hopeful;
        let leaves_hopes =
            outlook == Outlook::Hopeful && taken.concat().iter().filter(|is| **is).count() < hopes;
        let Survey { mut model, l, hoisting, questions, answers, .. } = survey;
        let inclusive = flow.nest(l).filter_map(|l| Inclusive::find(&mut model, l)).collect();
        let flagged = folds.iter().flat_map(|fold| flags::plan(flow, Some(l), fold)).collect();
        let idle = folds.iter().flat_map(|fold| clamps::plan(&mut model, l, fold)).collect();
        let asked = questions.iter().zip(&answers).zip(&taken);
        let claims =
            asked.flat_map(|((question, answers), taken)| question.claims(answers, |n| taken[n]));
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
            approach,
            inclusive,
            flagged,
            idle,
            claims,
            outlook,
            leaves_hopes,
        }
    }
}

/// The guard as it is to be evaluated, and whether it has been made stricter to fit or to be short.
fn fit(model: &mut Model, l: &Loop, guard: Guard) -> Result<(Guard, bool), Refusal> {
    let limits = model.limits();
    let guard = guard.simplified(&|atom| limits.of_atom(model.symbols(), atom));
    let guard = dividing_last(model.symbols(), guard);
    let plain = limits.fit(model.symbols(), guard.clone()).ok_or(Refusal::GuardNeverTrue)?;
    let size = guards::price(model, l, &plain, []).size;
    if size > LONG_GUARD {
        let coarse = by_magnitudes(model.symbols_mut(), &limits, guard, LEAST_MAGNITUDE);
        let coarse = model.limits().fit(model.symbols(), coarse);
        if let Some(coarse) = coarse.filter(|g| 2.0 * guards::price(model, l, g, []).size < size) {
            return Ok((coarse, true));
        }
    }
    let is_limited = limits.is_limited(model.symbols(), &plain);
    Ok((plain, is_limited))
}

fn is_exact(survey: &mut Survey, taken: &[Vec<bool>]) -> bool {
    let Survey { model, l, hoisting: None, questions, .. } = survey else { return false };
    questions.iter().zip(taken).filter(|(_, taken)| taken.contains(&true)).all(
        |(question, taken)| {
            let mut parts = question.parts.iter().zip(taken).filter(|(_, is_taken)| **is_taken);
            question.check.kind == Kind::Stops
                && exact::runs_throughout(model, l, question.block())
                && parts.all(|(&part, _)| exact::is_tight(model, l, part))
        },
    )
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
