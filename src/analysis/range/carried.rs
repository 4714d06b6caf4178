//! Facts about header phis that hold in every iteration, by induction.
//!
//! They are for variables that have no closed form: the cursors of a merge, the ends of a
//! bisection, a position in a ring. A linear variable is bounded by its loop's trip count instead.

use super::facts::Fact;
use super::{Model, Poly, Reach, Solver};
use crate::analysis::conditions::{Condition, Inequality};
use crate::analysis::flow::{Loop, LoopId};
use crate::analysis::induction;
use crate::llvm::{Block, Map, Opcode, Predicate, Sign, Value};
use std::collections::hash_map::Entry;
use std::rc::Rc;

/// The most tests of one loop that are carried round its back edge.
const MOST_TESTS: usize = 12;

/// That a header phi, read as `sign` says, is at least `bound` (`way` is 1) or at most (-1).
struct Guess {
    phi: Value,
    sign: Sign,
    way: i128,
    bound: Poly,
}

impl Model<'_> {
    pub(super) fn carried_facts(&mut self, id: LoopId) -> Rc<[Fact]> {
        // The search asks for these facts itself, and gets those found so far.
        if let Entry::Vacant(entry) = self.carried_facts.entry(id) {
            entry.insert(Rc::default());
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
        let closing = pairs.into_iter().find_map(|pair| {
            let guesses = self.closing_in(l, pair)?;
            self.by_induction(l, guesses)
        });
        facts.extend(closing.into_iter().flatten());
        for phi in l.header.phis().take(MOST_TESTS) {
            let guesses = phi.incoming_from(latch).and_then(|next| self.going_round(l, phi, next));
            facts.extend(
                guesses.and_then(|guesses| self.by_induction(l, guesses)).into_iter().flatten(),
            );
        }
        self.carried_facts.insert(l.id, facts.into());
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

    /// Whether `value` is a header phi of the loop that has no closed form.
    fn is_irregular(&mut self, l: &Loop, value: Value) -> bool {
        value.is(Opcode::Phi) && value.home() == l.header && {
            let residue = self.residue(value);
            residue.is_known() && self.linear(&residue, l.id).is_none()
        }
    }

    /// In a loop that runs while `low < high`, `low` may never fall below its start, and `high`
    /// never rise above its own.
    fn closing_in(&mut self, l: &Loop, test: Inequality) -> Option<Vec<Guess>> {
        let mut guesses = Vec::new();
        for (phi, way) in [(test.lesser, 1), (test.greater, -1)] {
            if self.is_irregular(l, phi) {
                let bound = self.reading(phi.incoming_from(l.preheader?)?, test.sign);
                guesses.push(Guess { phi, sign: test.sign, way, bound });
            }
        }
        Some(guesses)
    }

    /// A position in a ring may stay between 0 and the invariant that brings it round, as in
    /// `(k + 1) % n`, `(k + 1) & mask` or `k + 1 == n ? 0 : k + 1`.
    fn going_round(&mut self, l: &Loop, phi: Value, next: Value) -> Option<Vec<Guess>> {
        let flow = self.context.flow;
        let (limiter, gap) = match next.opcode()? {
            Opcode::URem | Opcode::SRem => (next, 1),
            Opcode::And => (next, 0),
            Opcode::Select => (next.operand(0), 1),
            Opcode::Phi => {
                (flow.immediate_dominator(next.home())?.terminator().as_branch()?.condition, 1)
            }
            _ => return None,
        };
        let mut fixed =
            limiter.operands().filter(|&v| v.ty() == phi.ty() && self.is_invariant_value(v, l.id));
        let limit = fixed.next().filter(|_| phi.ty().is_int() && flow.defines(l.id, limiter))?;
        let is_position = |v: Value| {
            v == phi || v.operands().any(|operand| operand == phi) && !v.is(Opcode::Load)
        };
        (limiter.operands().any(is_position) && self.is_irregular(l, phi)).then_some(())?;
        let sign = match (limiter.as_comparison(), next.is(Opcode::SRem)) {
            (Some((Predicate::Ordered(sign, _), ..)), _) => sign,
            (_, true) => Sign::Signed,
            _ => self.natural_sign(phi),
        };
        let bounds = [(-1, self.reading(limit, sign) - gap), (1, 0.into())];
        Some(bounds.map(|(way, bound)| Guess { phi, sign, way, bound }).into())
    }

    /// Proves that each iteration keeps the guesses true, perhaps given some invariants. They then
    /// hold throughout, if they do on entry.
    fn by_induction(&mut self, l: &Loop, guesses: Vec<Guess>) -> Option<Vec<Fact>> {
        let (preheader, latch) = l.ends().filter(|_| !guesses.is_empty())?;
        let mut claims = |from: Option<Block>| -> Option<Vec<Poly>> {
            let claim = |guess: &Guess| {
                let value = from.map_or(Some(guess.phi), |from| guess.phi.incoming_from(from))?;
                Some((self.reading(value, guess.sign) - &guess.bound) * guess.way)
            };
            guesses.iter().map(claim).collect()
        };
        let (now, mut needs, next) =
            (claims(None)?, claims(Some(preheader))?, claims(Some(latch))?);
        let assumed = self.with_unwrapped(now.iter().cloned().map(Fact::plain).collect());
        let mut solver = Solver::at(self, latch);
        solver.assume(assumed);
        for goal in &next {
            needs.extend(solver.solve(goal, Reach::Loop(l.id)).ok()?.guard.sufficient_tests()?);
        }
        Some(self.with_unwrapped(
            now.into_iter().map(|claim| Fact::given(claim, needs.clone())).collect(),
        ))
    }
}
