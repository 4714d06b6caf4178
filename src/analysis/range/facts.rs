//! Facts: the inequalities that hold in a block, because of the branches that lead to it.

use super::{Interval, Model, Poly};
use crate::analysis::conditions::{self, CheckedArithmetic, Condition};
use crate::analysis::flow::LoopId;
use crate::llvm::{Block, Opcode, Predicate, Sign, Value};
use std::rc::Rc;

/// What a fact is good for. Any use of a fact is sound: this is about guards that come out true.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    /// A bound that the program can be expected to reach, or to have been written against.
    Firm,
    /// A bound that may be far from the values that occur.
    Hopeful,
    /// Another check that passed. A guard built on it would compare two unrelated lengths.
    PassedCheck,
    /// Something that another fact says better.
    ProofsOnly,
}

/// `poly >= 0`, provided that no polynomial in `needs` is negative.
#[derive(Clone)]
pub struct Fact {
    pub poly: Poly,
    pub needs: Vec<Poly>,
    pub usage: Use,
}

impl Fact {
    pub fn plain(poly: Poly) -> Fact {
        Fact::given(poly, Vec::new())
    }

    pub fn given(poly: Poly, needs: Vec<Poly>) -> Fact {
        Fact { poly, needs, usage: Use::Firm }
    }
}

/// How many dominators are looked at in each loop around a block, and outside them all.
const DOMINATORS_PER_LEVEL: usize = 24;
/// How many loops around a block are looked at.
const LEVELS: usize = 6;

impl Model<'_> {
    /// The facts that hold throughout `block`, the nearest first.
    pub(super) fn facts_in(&mut self, block: Block) -> Vec<Rc<[Fact]>> {
        let flow = self.context.flow;
        let (mut found, mut at) = (Vec::new(), Some(block));
        let levels = flow.outwards(flow.loop_of(block)).map(Some).chain([None]);
        for level in levels.take(LEVELS) {
            let header = level.map(|l| flow[l].header);
            let chain = std::iter::successors(at, |&block| flow.immediate_dominator(block));
            for block in chain.take_while(|&b| Some(b) != header).take(DOMINATORS_PER_LEVEL) {
                // What was tested inside an earlier loop is about values that are out of reach.
                if flow.loop_of(block) == level {
                    found.push(self.facts_on_entry(block));
                }
            }
            if let Some(l) = level {
                found.push(self.carried_facts(l));
                found.push(self.iteration_facts(l, block).into());
            }
            at = header.and_then(|header| flow.immediate_dominator(header));
        }
        found.retain(|facts| !facts.is_empty());
        found
    }

    /// The iteration is at most each exit's count, and less once that exit has been passed.
    fn iteration_facts(&mut self, l: LoopId, block: Block) -> Vec<Fact> {
        let (flow, k) = (self.context.flow, Poly::from(self.iteration(l)));
        let counts = self.exit_counts(l);
        let bound = |exit: &super::ExitCount| {
            let passed = flow.predecessors(exit.onward) == [exit.block]
                && flow.dominates(exit.onward, block);
            Fact::given(&exit.count - &k - i128::from(passed), exit.needs.clone())
        };
        counts.iter().map(bound).collect()
    }

    pub(super) fn facts_on_entry(&mut self, block: Block) -> Rc<[Fact]> {
        if let Some(known) = self.edge_facts.get(&block) {
            return known.clone();
        }
        let (flow, mut facts) = (self.context.flow, Vec::new());
        if let Some((from, condition)) = conditions::on_entry(flow, block)
            && flow.loop_of(from).is_none_or(|l| flow.contains(l, block))
        {
            let counts = flow.loop_of(from).map(|l| self.exit_counts(l)).unwrap_or_default();
            let in_loop = flow.loop_of(from).is_some();
            for part in condition.parts() {
                let usage = if counts.iter().any(|exit| exit.test == part) {
                    Use::ProofsOnly
                } else if in_loop && self.context.failures.check(from).is_some() {
                    Use::PassedCheck
                } else {
                    Use::Firm
                };
                facts.extend(self.facts_of(part).into_iter().map(|fact| Fact { usage, ..fact }));
            }
        }
        self.edge_facts.entry(block).or_insert(facts.into()).clone()
    }

    /// What follows from one part of a condition.
    pub(super) fn facts_of(&mut self, condition: Condition) -> Vec<Fact> {
        let mut facts = Vec::new();
        if let Some(test) = condition.inequality() {
            let room = self.difference(test.lesser, test.greater, test.sign) - test.gap;
            facts.push(Fact::plain(room));
            // Between 0 and a bound that is not negative as a signed number, the readings agree.
            if test.sign == Sign::Unsigned && self.is_small(test.greater) {
                let room = self.difference(test.lesser, test.greater, Sign::Signed) - test.gap;
                facts.extend([room, self.reading(test.lesser, Sign::Signed)].map(Fact::plain));
            }
        } else if let Some((predicate, a, b)) = condition.comparison() {
            let Some(width) = self.width(a) else { return facts };
            for sign in Sign::BOTH {
                let difference = self.difference(a, b, sign);
                let [above, below] = [-&difference, difference];
                if predicate == Predicate::Equal {
                    facts.extend([above, below].map(Fact::plain));
                    continue;
                }
                // Unequal and not below is above.
                let constant = self.reading(b, sign).as_constant();
                let range = Interval::of_type(width, sign);
                if constant == Some(range.low) {
                    facts.push(Fact::plain(above - 1));
                } else if constant == Some(range.high) {
                    facts.push(Fact::plain(below - 1));
                } else {
                    facts.extend([above, below].map(|side| Fact::given(&side - 1, vec![side])));
                }
            }
        } else if let Some(checked) = CheckedArithmetic::behind(condition.value, 1)
            && !condition.is
        {
            facts.extend(self.no_overflow(checked).into_iter().map(Fact::plain));
        }
        self.with_unwrapped(facts)
    }

    /// Keeps the useful facts, and adds each again in terms of what its atoms are made of, so that
    /// its terms cancel against those of a goal.
    pub(super) fn with_unwrapped(&self, facts: Vec<Fact>) -> Vec<Fact> {
        let mut all: Vec<Fact> = Vec::new();
        for fact in facts {
            let useless = !fact.poly.is_known() || self.interval(&fact.poly).low >= 0;
            if useless || all.iter().any(|other| other.poly == fact.poly) {
                continue;
            }
            let (poly, mut needs) = self.unwrap(&fact.poly, self.scope);
            needs.extend(fact.needs.iter().cloned());
            let twin =
                (poly != fact.poly && poly.is_known()).then_some(Fact { poly, needs, ..fact });
            all.extend([fact].into_iter().chain(twin));
        }
        all
    }

    /// `greater - lesser`, both read as `sign` says.
    pub(super) fn difference(&mut self, lesser: Value, greater: Value, sign: Sign) -> Poly {
        self.reading(greater, sign) - self.reading(lesser, sign)
    }

    fn is_small(&self, value: Value) -> bool {
        self.width(value).is_some() && self.known_interval(value, Sign::Signed).low >= 0
    }

    /// Two polynomials, of which neither is negative exactly if the arithmetic does not overflow.
    pub(super) fn no_overflow(&mut self, checked: CheckedArithmetic) -> [Poly; 2] {
        let [a, b] = checked.operands.map(|operand| self.reading(operand, checked.sign));
        let result = match checked.opcode {
            Opcode::Add => a + b,
            Opcode::Sub => a - b,
            _ => a * b,
        };
        // Without a width the result is unknown, and any range will do.
        let range = Interval::of_type(self.width(checked.operands[0]).unwrap_or(1), checked.sign);
        [&result - range.low, -result + range.high]
    }
}
