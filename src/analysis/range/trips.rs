//! Trip counts: the iteration in which an exit is taken.
//!
//! A check may fail before the loop's test has run at all, and the test's operands may then be
//! poison. So a count is worked out in two places. Its formula and its needs matter only if the
//! test runs, and may suppose that it is not poison. That it is not negative has to hold in
//! iteration 0 regardless, and is proved without that supposition, or else made so by a clamp.

use super::{Model, Place};
use crate::analysis::conditions::{self, Condition, Inequality};
use crate::analysis::flow::Loop;
use crate::arith::{Poly, Sign};
use crate::llvm::{Block, Predicate, Value};

/// What one test on one exit says about the length of its loop.
#[derive(Clone)]
pub struct ExitCount {
    /// The block that ends in the test. It runs in every iteration that reaches the latch.
    pub block: Block,
    /// Where the branch goes while the loop goes on.
    pub onward: Block,
    /// The part of the branch's condition that has to hold for the loop to go on.
    pub test: Condition,
    /// The first iteration, counted from 0, in which the test fails: the number of back edges
    /// taken if nothing else ends the loop. Invariant, and never negative once the loop is entered,
    /// whatever stands in for poison.
    pub count: Poly,
    /// Invariants that must not be negative for `count` to be right.
    pub needs: Vec<Poly>,
    /// Whether the test is the branch's whole condition.
    pub decides: bool,
    /// The most that `count` can be if the test runs.
    pub most: i128,
}

impl ExitCount {
    /// Whether the exit is taken in iteration `count`, and in no earlier one, come what may.
    pub fn is_exact(&self) -> bool {
        self.decides && self.needs.is_empty()
    }
}

/// The most exits of one loop that are counted.
const MOST_EXITS: usize = 8;

pub fn count_exits(model: &mut Model, l: &Loop) -> Vec<ExitCount> {
    let (flow, mut counts) = (model.context.flow, Vec::new());
    let Some((preheader, latch)) = l.ends() else { return counts };
    let each_time = |&(from, _): &(Block, Block)| {
        flow.loop_of(from) == Some(l.id) && flow.dominates(from, latch)
    };
    let exits: Vec<_> = model.context.failures.ordinary_exits(l).filter(each_time).collect();
    let mut entry = model.before(preheader.terminator());
    for &(block, exit) in exits.iter().rev().take(MOST_EXITS) {
        let Some(leaving) = conditions::on_edge(block, exit) else { continue };
        let onward = block.successors().find(|&to| to != exit).expect("a two-way branch");
        let parts = leaving.negated().parts();
        for &test in &parts {
            let mut counter = Counter { entry: &mut entry, l, test };
            if let Some((count, needs)) = counter.count() {
                let most = counter.if_tested(|place| place.interval(&count).high);
                let decides = parts.len() == 1;
                counts.push(ExitCount { block, onward, test, count, needs, decides, most });
            }
        }
    }
    counts
}

struct Counter<'c, 'm, 'a> {
    entry: &'c mut Place<'m, 'a>,
    l: &'c Loop,
    test: Condition,
}

impl<'m, 'a> Counter<'_, 'm, 'a> {
    fn if_tested<T>(&mut self, ask: impl FnOnce(&mut Place<'m, 'a>) -> T) -> T {
        self.entry.supposing(self.test.value, ask)
    }

    fn count(&mut self) -> Option<(Poly, Vec<Poly>)> {
        let (count, mut needs) = match (self.test.inequality(), self.test.comparison()?) {
            (Some(inequality), _) => self.ordered(inequality)?,
            (_, (Predicate::NotEqual, a, b)) => self.unequal(a, b)?,
            _ => return None,
        };
        let symbols = self.entry.model.symbols();
        needs.iter().chain([&count]).all(|p| symbols.is_invariant(p, self.l.depth)).then_some(())?;
        self.if_tested(|place| needs.retain(|need| !place.proves(need)));
        Some((count, needs))
    }

    /// The loop goes on while `room - step*k >= 0`. With `step >= 1`, that first fails at
    /// `k = max(0, room + step) / step`. Machine arithmetic agrees if the operands do not wrap up
    /// to there, and since they are linear it is enough to look at both ends.
    fn ordered(&mut self, test: Inequality) -> Option<(Poly, Vec<Poly>)> {
        let id = self.l.id;
        let (room, wraps) = self.if_tested(|place| {
            let [lesser, greater] =
                [test.lesser, test.greater].map(|v| place.reading(v, test.sign));
            place.unwrap(&(greater - lesser - test.gap), id)
        });
        let (slope, room) = self.entry.model.linear(&room, id)?;
        let step = -slope;
        if self.if_tested(|place| place.interval(&step).high < 1) {
            return None;
        }
        let mut distance = room + &step;
        if !self.entry.proves(&distance) {
            distance = self.entry.model.symbols_mut().max(distance, 0.into());
        }
        let count = self.entry.model.symbols_mut().quotient(distance, step.clone());
        let mut needs = vec![step - 1];
        needs.extend(self.at_both_ends(wraps, &count)?);
        Some((count, needs))
    }

    fn at_both_ends(&mut self, polys: Vec<Poly>, count: &Poly) -> Option<Vec<Poly>> {
        let mut ends = Vec::new();
        for poly in polys {
            let (slope, start) = self.entry.model.linear(&poly, self.l.id)?;
            let slopes = self.if_tested(|place| place.interval(&slope));
            ends.extend((slopes.low < 0).then(|| &start + slope * count));
            ends.extend((slopes.low >= 0 || slopes.high > 0).then_some(start));
        }
        Some(ends)
    }

    /// The loop goes on while `distance - step*k` is not 0 modulo `2^width`. If `step` divides
    /// `distance mod 2^width`, it first is at their quotient, however the operands wrap.
    fn unequal(&mut self, a: Value, b: Value) -> Option<(Poly, Vec<Poly>)> {
        let (width, id) = (self.entry.model.width(a)?, self.l.id);
        // All descriptions of an invariant are congruent. One of them may be what the tests before
        // the loop speak of, and so be known to need no reduction.
        let mut fallback = None;
        for sign in [None, Some(Sign::Unsigned), Some(Sign::Signed)] {
            let (difference, wraps) = self.if_tested(|place| {
                let [a, b] = [a, b].map(|value| {
                    let is_fixed = place.model.is_invariant_value(value, id);
                    place.describe(value, sign.filter(|_| is_fixed))
                });
                place.unwrap(&(a - b).modulo(width), id)
            });
            let (slope, start) = self.entry.model.linear(&difference, id)?;
            let falls = slope.terms().next_back()?.1 < 0;
            let (step, distance) = if falls { (-slope, start) } else { (slope, -start) };
            let is_reduced = self.entry.proves(&distance)
                && self.if_tested(|place| place.proves(&(-&distance + (1 << width) - 1)));
            if is_reduced || fallback.is_none() {
                fallback = Some((step, distance, wraps, is_reduced));
            }
            if is_reduced {
                break;
            }
        }
        let (step, distance, wraps, is_reduced) = fallback?;
        let symbols = self.entry.model.symbols_mut();
        let mut reduced =
            |poly, width| if is_reduced { poly } else { symbols.wrapped(poly, width) };
        let mut needs = vec![&step - 1];
        let size = step.as_constant().filter(|&step| step.count_ones() == 1 && step < 1 << width);
        let count = match size.and_then(|size| Some((size, distance.divided_by(size)?))) {
            Some((size, steps)) => reduced(steps, width - size.trailing_zeros()),
            None => {
                let distance = reduced(distance, width);
                let count = symbols.quotient(distance.clone(), step.clone());
                needs.push(step * &count - distance);
                count
            }
        };
        needs.extend(self.at_both_ends(wraps, &count)?);
        Some((count, needs))
    }
}
