//! Facts about header phis that hold in every iteration, by induction.
//!
//! They are for variables that have no closed form: the cursors of a merge, the ends of a
//! bisection. A linear variable is bounded by its loop's trip count instead.

use super::facts::Fact;
use super::{Model, Poly, Reach, Solver};
use crate::analysis::conditions::{Condition, Inequality};
use crate::analysis::flow::{Loop, LoopId};
use crate::analysis::induction;
use crate::llvm::{Block, Map, Opcode, Predicate, Value};
use std::rc::Rc;

/// The most tests of one loop that are carried round its back edge.
const MOST_TESTS: usize = 12;

impl Model<'_> {
    pub(super) fn carried_facts(&mut self, id: LoopId) -> Rc<[Fact]> {
        if !self.carried_facts.contains_key(&id) {
            self.carried_facts.insert(id, Rc::default());
            self.nested(|model| model.find_carried_facts(&model.context.flow[id]));
        }
        self.carried_facts[&id].clone()
    }

    fn find_carried_facts(&mut self, l: &Loop) {
        let Some((preheader, latch)) = l.ends() else { return };
        let counts = self.exit_counts(l.id);
        let failures = self.context.failures;
        let mut tests =
            induction::on_back_edge(self.context.flow, l, |block| failures.check(block).is_none());
        tests.retain(|test| counts.iter().all(|exit| exit.test != *test));
        let phis: Map<Value, Value> =
            l.header.phis().filter_map(|phi| Some((phi.incoming_from(latch)?, phi))).collect();

        let (mut facts, mut pairs) = (Vec::new(), Vec::new());
        for test in tests.into_iter().take(MOST_TESTS) {
            let Some(test) = test.inequality().or_else(|| self.approach(test, &phis)) else {
                continue;
            };
            pairs.push(test);
            // What the back edge says of the next values holds of the phis, if it held on entry.
            let mut carry = |value: Value| match phis.get(&value) {
                _ if self.is_invariant_value(value, l.id) => Some((value, value)),
                Some(&phi) => Some((phi, phi.incoming_from(preheader)?)),
                None => None,
            };
            if let (Some(lesser), Some(greater)) = (carry(test.lesser), carry(test.greater))
                && (lesser.0, greater.0) != (lesser.1, greater.1)
            {
                let now = self.difference(lesser.0, greater.0, test.sign) - test.gap;
                let at_first = self.difference(lesser.1, greater.1, test.sign) - test.gap;
                facts.push(Fact::given(now, vec![at_first]));
                pairs.push(Inequality { lesser: lesser.0, greater: greater.0, ..test });
            }
        }
        let mut facts = self.with_unwrapped(facts);
        self.carried_facts.insert(l.id, facts.clone().into());
        if let Some(more) = pairs.into_iter().find_map(|p| self.closing_in(l, preheader, latch, p))
        {
            facts.extend(more);
            self.carried_facts.insert(l.id, facts.into());
        }
    }

    /// `next != end` as `next < end`, for a variable that rises by at most 1, or the reverse: it
    /// cannot get from one side of an invariant `end` to the other.
    fn approach(&mut self, test: Condition, phis: &Map<Value, Value>) -> Option<Inequality> {
        let (Predicate::NotEqual, a, b) = test.comparison()? else { return None };
        let (next, end) = if phis.contains_key(&a) { (a, b) } else { (b, a) };
        let (l, variable) = self.variable(*phis.get(&next)?)?;
        let steps = self.stepping(l, &variable, None);
        let (lesser, greater) = match (steps.least.as_constant()?, steps.greatest.as_constant()?) {
            (0, 1) => (next, end),
            (-1, 0) => (end, next),
            _ => return None,
        };
        let sign = self.variable_sign(&variable);
        self.is_invariant_value(end, l.id).then_some(Inequality { sign, lesser, greater, gap: 1 })
    }

    /// In a loop that runs while `low < high`, guesses that `low` never falls below its start and
    /// that `high` never rises above its own, and proves that each iteration keeps it so.
    fn closing_in(
        &mut self,
        l: &Loop,
        preheader: Block,
        latch: Block,
        test: Inequality,
    ) -> Option<Vec<Fact>> {
        let (mut guesses, mut goals) = (Vec::new(), Vec::<Poly>::new());
        for (phi, way) in [(test.lesser, 1), (test.greater, -1)] {
            if !phi.is(Opcode::Phi) || phi.home() != l.header {
                continue;
            }
            let residue = self.residue(phi);
            if self.linear(&residue, l.id).is_none() {
                let (start, next) = (phi.incoming_from(preheader)?, phi.incoming_from(latch)?);
                guesses.push(self.difference(start, phi, test.sign) * way);
                goals.push(self.difference(start, next, test.sign) * way);
            }
        }
        if goals.is_empty() {
            return None;
        }
        let mut solver = Solver::at(self, latch);
        solver.assume(guesses.iter().cloned().map(Fact::plain).collect());
        let mut needs = Vec::new();
        for goal in &goals {
            needs.extend(solver.solve(goal, Reach::Loop(l.id)).ok()?.guard.sufficient_tests()?);
        }
        Some(guesses.into_iter().map(|guess| Fact::given(guess, needs.clone())).collect())
    }
}
