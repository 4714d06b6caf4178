//! Splitting the iteration space: a main loop for the iterations in which all checks pass and all
//! tests on the counter go one way, with the original loop for the rest.
//!
//! That serves where no guard can: a test such as `if i > 0`, a loop that has no trip count, or
//! one whose bound is beyond the length but which normally leaves early.

use super::fold::Fold;
use super::survey::{Question, Survey};
use crate::analysis::conditions::{self, Condition};
use crate::analysis::failures::{Check, Kind};
use crate::analysis::flow::Loop;
use crate::analysis::profit::work;
use crate::analysis::range::{Leaf, Model};
use crate::arith::safe_space::{self, Demands, SafeSpace};
use crate::arith::{Guard, Poly, Reach};
use crate::llvm::{Block, Opcode, Predicate, Sign, Value};

/// The most tests on the counter that one loop is split for.
const MOST_TESTS: usize = 8;

/// A comparison that changes at most once as the loop runs, and the outcome in the main loop.
#[derive(Clone, Copy)]
pub struct CounterTest {
    pub outcome: Condition,
    /// Whether the main loop starts only once the outcome has come about.
    is_late: bool,
}

pub struct Split {
    pub space: SafeSpace,
    /// The comparisons that are constant in the main loop.
    pub settled: Vec<Condition>,
    /// The exits that are not taken in it.
    pub exits: Vec<Fold>,
    /// Whether the latch's test moves behind it.
    pub defers_test: bool,
}

/// The conditions that pick a path inside an innermost loop, or a select's arm, each with the
/// instruction that it steers.
fn choices(model: &Model, l: &Loop) -> Vec<(Value, Value)> {
    let flow = model.context.flow;
    let stays = |inst: Value| inst.parent().successors().all(|to| flow.contains(l.id, to));
    let is_check =
        |block| model.context.failures.any_check(block).is_some_and(|c| c.kind != Kind::Stops);
    let steered = work::own(l).filter(|&inst| {
        inst.as_branch().is_some() && stays(inst) && !is_check(inst.parent())
            || inst.is(Opcode::Select)
                && inst.operand(0).ty().is_int()
                && inst.ty().int_width() != Some(1)
    });
    steered.map(|inst| (inst.operand(0), inst)).collect()
}

/// The tests on the counter of an innermost loop, and whether they are all of its choices.
pub fn counter_tests(model: &mut Model, l: &Loop) -> (Vec<CounterTest>, bool) {
    let (mut tests, mut only) = (Vec::<CounterTest>::new(), true);
    for (value, user) in choices(model, l) {
        let mut parts = Condition { value, is: true }.parts();
        if parts.len() == 1 {
            parts = Condition { value, is: false }.parts();
        }
        for part in parts {
            let seen = tests.iter().any(|test| test.outcome.value == part.value);
            if seen || model.is_invariant_value(part.value, l.id) {
                continue;
            }
            let test =
                (tests.len() < MOST_TESTS).then(|| counter_test(model, l, part, user)).flatten();
            only &= test.is_some() || user.is(Opcode::Select);
            tests.extend(test);
        }
    }
    (tests, only)
}

fn counter_test(model: &mut Model, l: &Loop, part: Condition, user: Value) -> Option<CounterTest> {
    let (predicate, a, b) = part.comparison()?;
    let sign = if let Predicate::Ordered(sign, _) = predicate { sign } else { Sign::Signed };
    let mut place = model.at_result(part.value);
    let difference = match predicate {
        Predicate::Ordered(..) => place.reading(b, sign) - place.reading(a, sign),
        _ => place.residue(b) - place.residue(a),
    };
    let difference = place.unwrap(&difference, l.id).0;
    let (slope, start) = model.linear(&difference, l.id)?;
    let slope = slope.as_constant().filter(|&slope| slope != 0)?;

    // A turning point that moves with the trip count is near the end, and a fixed one near the
    // start. Otherwise the side that has more work in it is taken for the main one.
    let counts = model.exit_counts(l.id);
    let near_end = counts.iter().any(|exit| shares_a_value(model, &exit.count, &start));
    let Some(test) = part.inequality() else {
        let outcome = if predicate == Predicate::NotEqual { part } else { part.negated() };
        return Some(CounterTest { outcome, is_late: start.as_constant() == Some(0) });
    };
    let later = if (slope > 0) == (test.greater == b) { part } else { part.negated() };
    let is_late = !near_end && (start.as_constant().is_some() || favours(model, user, later));
    Some(CounterTest { outcome: if is_late { later } else { later.negated() }, is_late })
}

fn shares_a_value(model: &Model, a: &Poly, b: &Poly) -> bool {
    let [left, right] = [a, b].map(|poly| {
        let mut found = Vec::new();
        model.symbols().contains(poly, &mut |atom| {
            if let Some(Leaf::Read(value, _)) = model.terms().leaf(atom) {
                found.push(value);
                found.extend(value.operands().filter(|operand| !operand.is_constant()));
            }
            false
        });
        found
    });
    left.iter().any(|value| right.contains(value))
}

/// Whether `outcome` leads to more work than its opposite does.
fn favours(model: &Model, user: Value, outcome: Condition) -> bool {
    let flow = model.context.flow;
    let Some(branch) = user.as_branch() else { return false };
    let work = |way: bool| {
        let side = branch.target(way);
        if flow.predecessors(side).len() == 1 { side.instructions().count() } else { 0 }
    };
    let busier = work(true) > work(false);
    let parts = |is| Condition { value: branch.condition, is }.parts();
    parts(busier).contains(&outcome) || parts(!busier).contains(&outcome.negated())
}

impl Split {
    /// Plans the main loop for `guards`, which vouch for checks, and for as many of the tests and
    /// exits as can be decided.
    pub fn plan(survey: &mut Survey, guards: Vec<Guard>, tests: &[CounterTest]) -> Option<Split> {
        let (l, flow) = (survey.l, survey.model.context.flow);
        let mut demands = Demands { always: guards, ..Demands::default() };
        let (mut settled, k) = (Vec::new(), survey.model.iteration(l.id));
        for test in tests {
            if let Some(guard) = settle(&mut survey.model, l, *test) {
                if test.is_late { &mut demands.eventually } else { &mut demands.always }
                    .push(guard);
                settled.push(test.outcome);
            }
        }

        let (mut exits, mut defers_test) = (Vec::new(), false);
        let is_own = |from: Block| survey.questions.iter().all(|question| question.block() != from);
        let ordinary = survey.model.context.failures.ordinary_exits(l);
        let ordinary = Vec::from_iter(ordinary.filter(|&(from, _)| is_own(from)));
        for (from, to) in ordinary.into_iter().filter(|&(from, _)| flow.loop_of(from) == Some(l.id))
        {
            let (Some(branch), Some(leaving)) =
                (from.terminator().as_branch(), conditions::on_edge(from, to))
            else {
                continue;
            };
            let question =
                Question::about(Check { branch, passes: !leaving.is, kind: Kind::Returns });
            let counts = survey.model.exit_counts(l.id);
            let answers = question.answer(&mut survey.model, Reach::Iteration(k));
            let guards: Vec<Option<Guard>> = (answers.into_iter().zip(&question.parts))
                .map(|(answer, part)| {
                    let guard = answer.ok()?.guard;
                    let counted = guard.is_true() || counts.iter().any(|exit| exit.test == *part);
                    (counted && safe_space::is_linear(survey.model.symbols(), k, &guard))
                        .then_some(guard)
                })
                .collect();
            if l.latches == [from] && guards.iter().all(Option::is_some) {
                defers_test = true;
                demands.until_last.extend(guards.into_iter().flatten());
            } else {
                exits.extend(Fold::of(&question, guards.iter().map(Option::is_some)));
                demands.always.extend(guards.into_iter().flatten());
            }
        }
        let limits = survey.model.limits();
        let space = SafeSpace::find(survey.model.symbols_mut(), &limits, k, demands)?;
        Some(Split { space, settled, exits, defers_test })
    }

    /// The tests that an iteration of the main loop saves, besides checks, less the one it adds.
    pub fn saved_tests(&self) -> isize {
        (self.settled.len() + self.exits.len() + usize::from(self.defers_test)) as isize - 1
    }
}

/// A guard, in terms of the iteration, under which the test has its outcome.
fn settle(model: &mut Model, l: &Loop, test: CounterTest) -> Option<Guard> {
    let k = model.iteration(l.id);
    let mut place = model.at_result(test.outcome.value);
    let answer = match test.outcome.comparison()? {
        (Predicate::NotEqual, a, b) if test.is_late => {
            place.moving_apart(a, b, Reach::Iteration(k))
        }
        _ => place.establish(test.outcome, Reach::Iteration(k)),
    };
    answer
        .ok()
        .map(|proof| proof.guard)
        .filter(|guard| safe_space::is_linear(model.symbols(), k, guard))
}
