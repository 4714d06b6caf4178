//! The exits of a loop that have a trip count. `arith::trips` works the counts out.

use super::{Model, Place};
use crate::analysis::conditions::{self, Condition};
use crate::analysis::flow::Loop;
use crate::arith::trips::{self, Count, Entry, Tested};
use crate::arith::{Interval, Poly, Sign, Symbols};
use crate::llvm::{Block, Predicate};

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
            if let Some(Count { count, needs }) = counter.count() {
                let most = counter.interval_if_tested(&count).high;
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

    fn count(&mut self) -> Option<Count> {
        let (id, (predicate, a, b)) = (self.l.id, self.test.comparison()?);
        let k = self.entry.model.iteration(id);
        let tested = |place: &Place, poly| {
            let (poly, wraps) = place.unwrap(&poly, id);
            Tested { poly, wraps }
        };
        if let Some(test) = self.test.inequality() {
            let room = self.if_tested(|place| {
                let [lesser, greater] =
                    [test.lesser, test.greater].map(|v| place.reading(v, test.sign));
                tested(place, greater - lesser - test.gap)
            });
            return trips::ordered(self, k, room);
        }
        let width = self.entry.model.width(a).filter(|_| predicate == Predicate::NotEqual)?;
        let differences = self.if_tested(|place| {
            [None, Some(Sign::Unsigned), Some(Sign::Signed)].map(|sign| {
                let [a, b] = [a, b].map(|value| {
                    let is_fixed = place.model.is_invariant_value(value, id);
                    place.describe(value, sign.filter(|_| is_fixed))
                });
                tested(place, (a - b).modulo(width))
            })
        });
        trips::unequal(self, k, width, differences)
    }
}

impl Entry for Counter<'_, '_, '_> {
    fn symbols(&mut self) -> &mut Symbols {
        self.entry.model.symbols_mut()
    }

    fn proves(&mut self, goal: &Poly) -> bool {
        self.entry.proves(goal)
    }

    fn proves_if_tested(&mut self, goal: &Poly) -> bool {
        self.if_tested(|place| place.proves(goal))
    }

    fn interval_if_tested(&mut self, poly: &Poly) -> Interval {
        self.if_tested(|place| place.interval(poly))
    }
}
