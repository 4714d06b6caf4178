//! Facts about header phis that hold in every iteration, by induction.
//!
//! They are for variables that have no closed form: the cursors of a merge, the ends of a
//! bisection, a position in a ring. A linear variable is bounded by its loop's trip count instead.
//!
//! Each holds where its phis are not poison. A bound in it is a polynomial in invariants, and so is
//! some integer even if the value that suggested it is poison. Only the induction gives it meaning.

use super::facts::Witnessed;
use super::{Model, forms, running};
use crate::analysis::conditions::{Condition, Inequality};
use crate::analysis::flow::Loop;
use crate::analysis::induction;
use crate::arith::{Fact, Origin, Poly, Reach, Sign};
use crate::llvm::{Block, Map, Opcode, Predicate, Value};

/// The most tests of one loop that are carried round its back edge.
const MOST_TESTS: usize = 12;
/// The most levels that a running index is followed through.
const TALLEST_NEST: usize = 4;

/// That a header phi, read as `sign` says, is at least `bound` (`way` is 1) or at most (-1).
struct Guess {
    phi: Value,
    sign: Sign,
    way: i128,
    bound: Poly,
}

struct Finder<'f, 'a> {
    model: &'f mut Model<'a>,
    l: &'f Loop,
    preheader: Block,
    latch: Block,
    /// The header's phis, by their next values.
    phis: Map<Value, Value>,
}

/// Adds the loop's facts to the model one by one, so that the later can rest on the earlier.
pub fn find(model: &mut Model, l: &Loop) {
    model.summaries.carried.insert(l.id, Vec::new());
    let Some((preheader, latch)) = l.ends() else { return };
    let (counts, failures) = (model.exit_counts(l.id), model.context.failures);
    let mut tests =
        induction::on_back_edge(model.context.flow, l, |block| failures.check(block).is_none());
    tests.retain(|test| counts.iter().all(|exit| exit.test != *test));
    let phis = l.header.phis().filter_map(|phi| Some((phi.incoming_from(latch)?, phi))).collect();
    let mut finder = Finder { model, l, preheader, latch, phis };

    let mut pairs = Vec::new();
    for test in tests.into_iter().take(MOST_TESTS) {
        if let Some(test) = test.inequality().or_else(|| finder.approach(test)) {
            pairs.push(test);
            pairs.extend(finder.carry(test));
        }
    }
    pairs.into_iter().find_map(|pair| {
        let guesses = finder.closing_in(pair)?;
        finder.by_induction(guesses)
    });
    for phi in l.header.phis().take(MOST_TESTS) {
        finder.going_round(phi).and_then(|guesses| finder.by_induction(guesses));
    }
    let flow = finder.model.context.flow;
    if finder.model.forms.scope.is_some_and(|scope| flow.encloses(scope, Some(l.id)))
        && l.height <= TALLEST_NEST
    {
        for phi in l.header.phis().take(MOST_TESTS) {
            let facts = running::bounds(finder.model, l, phi);
            let facts = finder.model.forms.with_unwrapped(facts, &[phi]).into();
            let group = Witnessed { witnesses: vec![phi], facts };
            finder.model.summaries.carried.entry(l.id).or_default().push(group);
        }
    }
}

impl Finder<'_, '_> {
    fn witnessed(&self, witnesses: Vec<Value>, fact: Fact) -> Witnessed {
        let facts =
            self.model.forms.with_unwrapped(vec![fact.because(Origin::Induction)], &witnesses);
        Witnessed { witnesses, facts: facts.into() }
    }

    fn add(&mut self, witnesses: Vec<Value>, fact: Fact) {
        let group = self.witnessed(witnesses, fact);
        self.model.summaries.carried.entry(self.l.id).or_default().push(group);
    }

    /// What the back edge says of the next values holds of the phis, if it held on entry. Returns
    /// the test as it reads of the phis.
    fn carry(&mut self, test: Inequality) -> Option<Inequality> {
        let mut carry = |value: Value| match self.phis.get(&value) {
            _ if self.model.is_invariant_value(value, self.l.id) => Some((value, value)),
            Some(&phi) => Some((phi, phi.incoming_from(self.preheader)?)),
            None => None,
        };
        let (lesser, greater) = (carry(test.lesser)?, carry(test.greater)?);
        let moving = [lesser, greater].into_iter().filter(|(now, at_first)| now != at_first);
        let witnesses: Vec<Value> = moving.map(|(phi, _)| phi).collect();
        (!witnesses.is_empty()).then_some(())?;
        let forms = &mut self.model.forms;
        let now = forms.difference(lesser.0, greater.0, test.sign) - test.gap;
        let at_first = forms.difference(lesser.1, greater.1, test.sign) - test.gap;
        self.add(witnesses, Fact::given(now, vec![at_first]));
        Some(Inequality { lesser: lesser.0, greater: greater.0, ..test })
    }

    /// `next != end` as `next < end`, for a variable that rises by at most 1, or the reverse: it
    /// cannot get from one side of an invariant `end` to the other.
    fn approach(&mut self, test: Condition) -> Option<Inequality> {
        let (Predicate::NotEqual, a, b) = test.comparison()? else { return None };
        let (next, end) = if self.phis.contains_key(&a) { (a, b) } else { (b, a) };
        let (l, variable) = self.model.variable(*self.phis.get(&next)?)?;
        let steps = self.model.forms.stepping(l, &variable, None);
        let (lesser, greater) = match (steps.least.as_constant()?, steps.greatest.as_constant()?) {
            (0, 1) => (next, end),
            (-1, 0) => (end, next),
            _ => return None,
        };
        let test = Inequality { sign: forms::variable_sign(&variable), lesser, greater, gap: 1 };
        self.model.is_invariant_value(end, l.id).then_some(test)
    }

    /// Whether `value` is a header phi of the loop that has no closed form.
    fn is_irregular(&mut self, value: Value) -> bool {
        value.is(Opcode::Phi) && value.parent() == self.l.header && {
            let residue = self.model.forms.residue(value);
            residue.is_known() && self.model.linear(&residue, self.l.id).is_none()
        }
    }

    /// In a loop that runs while `low < high`, `low` may never fall below its start, and `high`
    /// never rise above its own.
    fn closing_in(&mut self, test: Inequality) -> Option<Vec<Guess>> {
        let mut guesses = Vec::new();
        for (phi, way) in [(test.lesser, 1), (test.greater, -1)] {
            if self.is_irregular(phi) {
                let bound = self.model.forms.reading(phi.incoming_from(self.preheader)?, test.sign);
                guesses.push(Guess { phi, sign: test.sign, way, bound });
            }
        }
        (!guesses.is_empty()).then_some(guesses)
    }

    /// A position in a ring may stay between 0 and the invariant that brings it round, as in
    /// `(k + 1) % n`, `(k + 1) & mask` or `k + 1 == n ? 0 : k + 1`.
    fn going_round(&mut self, phi: Value) -> Option<Vec<Guess>> {
        let (flow, id) = (self.model.context.flow, self.l.id);
        let next = phi.incoming_from(self.latch)?;
        let (limiter, gap) = match next.opcode()? {
            Opcode::URem | Opcode::SRem => (next, 1),
            Opcode::And => (next, 0),
            Opcode::Select => (next.operand(0), 1),
            Opcode::Phi => {
                (flow.immediate_dominator(next.parent())?.terminator().as_branch()?.condition, 1)
            }
            _ => return None,
        };
        let is_fixed = |&v: &Value| v.ty() == phi.ty() && self.model.is_invariant_value(v, id);
        let limit = limiter.operands().find(is_fixed)?;
        let is_position = |v: Value| {
            v == phi || v.operands().any(|operand| operand == phi) && !v.is(Opcode::Load)
        };
        let is_ring = phi.ty().is_int()
            && flow.defines(id, limiter)
            && limiter.operands().any(is_position)
            && self.is_irregular(phi);
        is_ring.then_some(())?;
        let sign = match (limiter.as_comparison(), next.is(Opcode::SRem)) {
            (Some((Predicate::Ordered(sign, _), ..)), _) => sign,
            (_, true) => Sign::Signed,
            _ => forms::natural_sign(phi),
        };
        let bounds = [(-1, self.model.forms.reading(limit, sign) - gap), (1, 0.into())];
        Some(bounds.map(|(way, bound)| Guess { phi, sign, way, bound }).into())
    }

    /// What must not be negative for a guess to hold of `value`, unless that is poison.
    fn claim(&mut self, guess: &Guess, value: Value) -> Poly {
        (self.model.forms.reading(value, guess.sign) - &guess.bound) * guess.way
    }

    /// Proves that each iteration keeps the guesses true, perhaps given some invariants. They then
    /// hold throughout, if they do on entry.
    fn by_induction(&mut self, guesses: Vec<Guess>) -> Option<()> {
        let (mut claims, mut needs, mut hypotheses) = (Vec::new(), Vec::new(), Vec::new());
        for guess in &guesses {
            let claim = self.claim(guess, guess.phi);
            hypotheses.push(self.witnessed(vec![guess.phi], Fact::plain(claim.clone())));
            needs.push(self.claim(guess, guess.phi.incoming_from(self.preheader)?));
            claims.push(claim);
        }
        for guess in &guesses {
            let next = guess.phi.incoming_from(self.latch)?;
            let (goal, reach) = (self.claim(guess, next), Reach::Invariants(self.l.depth));
            let proof = self.model.before(self.latch.terminator()).supposing(next, |place| {
                for group in &hypotheses {
                    if group.witnesses.iter().all(|&phi| place.is_defined(phi)) {
                        place.assume(group.facts.clone());
                    }
                }
                place.solve(&goal, reach)
            });
            needs.extend(proof.ok()?.guard.sufficient_tests()?);
        }
        for (guess, claim) in guesses.iter().zip(claims) {
            self.add(vec![guess.phi], Fact::given(claim, needs.clone()));
        }
        Some(())
    }
}
