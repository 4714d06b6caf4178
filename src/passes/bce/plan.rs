//! From a survey to a plan: which checks go, behind which guard, and by which method.

use super::fold::Fold;
use super::refusal::Refusal;
use super::split::{self, CounterTest, Split};
use super::survey::{Score, Survey};
use crate::analysis::range::{Answer, Guard, Limits};
use crate::analysis::{cost, effects};
use crate::options::Options;

pub enum Method {
    /// The guard chooses between the copy and the original.
    Version,
    Split(Box<Split>),
}

pub struct Plan<'a> {
    pub survey: Survey<'a>,
    /// Fit to be evaluated.
    pub guard: Guard,
    pub method: Method,
    pub folds: Vec<Fold>,
    /// Whether the guard may well be false in a run that does not fail.
    pub hopeful: bool,
}

impl<'a> Plan<'a> {
    pub fn new(mut survey: Survey<'a>, options: &Options) -> Result<Plan<'a>, Refusal> {
        let (l, tests) = (survey.l, tests_to_split_on(&mut survey, options));
        // Hopes wait for a later round, so that a false one does not cost the firm removals.
        let hopeful = survey.score().firm == 0 && survey.score().hopeful > 0 && tests.is_empty();
        let takes = |answer: &Answer| answer.as_ref().is_ok_and(|proof| proof.hopeful == hopeful);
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
            (split.window.guard.clone(), Method::Split(Box::new(split)))
        } else {
            let guard = Limits::before(l.id).fit(&survey.model, Guard::all(guards));
            (guard.ok_or(Refusal::GuardNeverTrue)?, Method::Version)
        };
        Ok(Plan { survey, guard, method, folds, hopeful })
    }

    pub fn split(&self) -> Option<&Split> {
        match &self.method {
            Method::Version => None,
            Method::Split(split) => Some(split),
        }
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
        && if has_checks { cost::leaves_early(&mut survey.model, l) } else { !runs_through() }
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
