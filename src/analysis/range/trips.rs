//! Trip counts: the iteration in which an exit is taken.

use super::{Model, Poly, Solver};
use crate::analysis::conditions::{self, Condition, Inequality};
use crate::analysis::flow::{Loop, LoopId};
use crate::llvm::{Block, Predicate, Sign, Value};
use std::rc::Rc;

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
    /// taken if nothing else ends the loop. Invariant, and never negative.
    pub count: Poly,
    /// Invariants that must not be negative for `count` to be right.
    pub needs: Vec<Poly>,
    /// Whether the test is the branch's whole condition.
    pub decides: bool,
}

impl ExitCount {
    /// Whether the exit is taken in iteration `count`, and in no earlier one, come what may.
    pub fn is_exact(&self) -> bool {
        self.decides && self.needs.is_empty()
    }
}

/// The most exits of one loop that are counted.
const MOST_EXITS: usize = 8;

impl Model<'_> {
    /// The counts of a loop's ordinary exits. Failing checks are not counted.
    pub fn exit_counts(&mut self, id: LoopId) -> Rc<[ExitCount]> {
        if !self.counts.contains_key(&id) {
            self.counts.insert(id, Rc::default());
            let counts = self.nested(|model| model.count_exits(&model.context.flow[id]));
            self.counts.insert(id, counts.into());
        }
        self.counts[&id].clone()
    }

    fn count_exits(&mut self, l: &Loop) -> Vec<ExitCount> {
        let (flow, mut counts) = (self.context.flow, Vec::new());
        let Some((preheader, latch)) = l.ends() else { return counts };
        let each_time = |&(from, _): &(Block, Block)| {
            flow.loop_of(from) == Some(l.id) && flow.dominates(from, latch)
        };
        let exits: Vec<_> = self.context.failures.ordinary_exits(l).filter(each_time).collect();
        for &(block, exit) in exits.iter().rev().take(MOST_EXITS) {
            let Some(leaving) = conditions::on_edge(block, exit) else { continue };
            let onward = block.successors().find(|&to| to != exit).expect("a two-way branch");
            let parts = leaving.negated().parts();
            for &test in &parts {
                let mut counter = Counter { model: self, l, preheader };
                if let Some((count, needs)) = counter.count(test) {
                    let decides = parts.len() == 1;
                    counts.push(ExitCount { block, onward, test, count, needs, decides });
                }
            }
        }
        counts
    }

    /// `(a, b)` with `poly = a * iteration + b`, where both are invariant in the loop.
    pub fn linear(&mut self, poly: &Poly, l: LoopId) -> Option<(Poly, Poly)> {
        let (slope, start) = poly.split(self.iteration(l));
        (self.is_invariant(&slope, l) && self.is_invariant(&start, l)).then_some((slope, start))
    }
}

struct Counter<'m, 'a> {
    model: &'m mut Model<'a>,
    l: &'m Loop,
    preheader: Block,
}

impl Counter<'_, '_> {
    fn count(&mut self, test: Condition) -> Option<(Poly, Vec<Poly>)> {
        let (count, mut needs) = match (test.inequality(), test.comparison()?) {
            (Some(inequality), _) => self.ordered(inequality)?,
            (_, (Predicate::NotEqual, a, b)) => self.unequal(a, b)?,
            _ => return None,
        };
        needs.retain(|need| !self.holds(need));
        let invariant = needs.iter().chain([&count]).all(|p| self.model.is_invariant(p, self.l.id));
        invariant.then_some((count, needs))
    }

    fn holds(&mut self, poly: &Poly) -> bool {
        self.model.interval(poly).low >= 0 || Solver::at(self.model, self.preheader).proves(poly)
    }

    /// Whether `poly` is not negative even in a guard, where a poison operand is frozen to
    /// anything. A check may fail before the loop's test would have met that poison.
    fn is_surely_natural(&mut self, poly: &Poly) -> bool {
        let solver = Solver::at(self.model, self.preheader);
        poly.atoms().all(|atom| solver.is_defined(atom)) && self.holds(poly)
    }

    /// The loop goes on while `room - step*k >= 0`. With `step >= 1`, that first fails at
    /// `k = max(0, room + step) / step`. Machine arithmetic agrees if the operands do not wrap up
    /// to there, and since they are linear it is enough to look at both ends.
    fn ordered(&mut self, test: Inequality) -> Option<(Poly, Vec<Poly>)> {
        let [lesser, greater] =
            [test.lesser, test.greater].map(|v| self.model.reading(v, test.sign));
        let (room, wraps) = self.model.unwrap(&(greater - lesser - test.gap), Some(self.l.id));
        let (slope, room) = self.model.linear(&room, self.l.id)?;
        let step = -slope;
        if self.model.interval(&step).high < 1 {
            return None;
        }
        let mut distance = room + &step;
        if !self.is_surely_natural(&distance) {
            distance = self.model.max(distance, 0.into());
        }
        let count = self.model.quotient(distance, step.clone());
        let mut needs = vec![step - 1];
        needs.extend(self.at_both_ends(wraps, &count)?);
        Some((count, needs))
    }

    fn at_both_ends(&mut self, polys: Vec<Poly>, count: &Poly) -> Option<Vec<Poly>> {
        let mut ends = Vec::new();
        for poly in polys {
            let (slope, start) = self.model.linear(&poly, self.l.id)?;
            let slopes = self.model.interval(&slope);
            ends.extend((slopes.low < 0).then(|| &start + slope * count));
            ends.extend((slopes.low >= 0 || slopes.high > 0).then_some(start));
        }
        Some(ends)
    }

    /// The loop goes on while `distance - step*k` is not 0 modulo `2^width`. If `step` divides
    /// `distance mod 2^width`, it first is at their quotient, however the operands wrap.
    fn unequal(&mut self, a: Value, b: Value) -> Option<(Poly, Vec<Poly>)> {
        let width = self.model.width(a)?;
        // All descriptions of an invariant are congruent. One of them may be what the tests before
        // the loop speak of, and so be known to need no reduction.
        let mut fallback = None;
        for sign in [None, Some(Sign::Unsigned), Some(Sign::Signed)] {
            let [a, b] = [a, b].map(|value| {
                let is_fixed = self.model.is_invariant_value(value, self.l.id);
                self.model.describe(value, sign.filter(|_| is_fixed))
            });
            let (difference, wraps) = self.model.unwrap(&(a - b).modulo(width), Some(self.l.id));
            let (slope, start) = self.model.linear(&difference, self.l.id)?;
            let falls = slope.terms().next_back()?.1 < 0;
            let (step, distance) = if falls { (-slope, start) } else { (slope, -start) };
            let is_reduced =
                self.is_surely_natural(&distance) && self.holds(&(-&distance + (1 << width) - 1));
            if is_reduced || fallback.is_none() {
                fallback = Some((step, distance, wraps, is_reduced));
            }
            if is_reduced {
                break;
            }
        }
        let (step, distance, wraps, is_reduced) = fallback?;
        let mut reduced =
            |poly, width| if is_reduced { poly } else { self.model.wrapped(poly, width) };
        let mut needs = vec![&step - 1];
        let size = step.as_constant().filter(|&step| step.count_ones() == 1 && step < 1 << width);
        let count = match size.and_then(|size| Some((size, distance.divided_by(size)?))) {
            Some((size, steps)) => reduced(steps, width - size.trailing_zeros()),
            None => {
                let distance = reduced(distance, width);
                let count = self.model.quotient(distance.clone(), step.clone());
                needs.push(step * &count - distance);
                count
            }
        };
        needs.extend(self.at_both_ends(wraps, &count)?);
        Some((count, needs))
    }
}
