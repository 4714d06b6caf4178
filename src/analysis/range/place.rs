//! A place: a point in the function, and all that holds whenever control is there.

use super::Model;
use super::facts::Witnessed;
use super::poison::Defined;
use crate::analysis::conditions::Condition;
use crate::analysis::flow::LoopId;
use crate::analysis::profit::bounds::Bounds;
use crate::arith::{
    Answer, AtomId, Bit, Fact, Interval, Origin, Poly, Premises, Reach, Sign, Solver,
};
use crate::llvm::{Map, Value};
use std::rc::Rc;

/// Whatever this says is true at its point, under the suppositions that have been made of it.
pub struct Place<'m, 'a> {
    pub model: &'m mut Model<'a>,
    at: Value,
    defined: Defined<'a>,
    /// The facts of the block, once they are needed, and those assumed besides.
    facts: Option<Vec<Witnessed>>,
    assumed: Vec<Rc<[Fact]>>,
    bits: Vec<Bit>,
    advice: Bounds,
}

impl<'a> Model<'a> {
    /// The place just before an instruction.
    pub fn before(&mut self, at: Value) -> Place<'_, 'a> {
        let defined = Defined::before(self.poison.clone(), at);
        let (facts, assumed, bits) = Default::default();
        let advice =
            Bounds { trusts_checks: false, trusts_types: self.context.failures.kinds.data };
        Place { model: self, at, defined, facts, assumed, bits, advice }
    }

    /// Where an instruction is computed, on the occasions when its result is not poison. On the
    /// others, anything may stand in for it.
    pub fn at_result(&mut self, inst: Value) -> Place<'_, 'a> {
        let mut place = self.before(inst);
        place.defined.suppose(inst);
        place
    }

    /// Where a load or store is made, whose address is then not poison.
    pub fn at_access(&mut self, access: Value) -> Place<'_, 'a> {
        let mut place = self.before(access);
        place.defined.suppose(access.access().expect("a load or store").0);
        place
    }
}

impl Place<'_, '_> {
    /// Lets guards build on other checks, as a bound on the addresses written does.
    pub fn trusting_checks(self) -> Self {
        Place { advice: Bounds { trusts_checks: true, ..self.advice }, ..self }
    }

    /// Whether `value` is known not to be poison.
    pub fn is_defined(&self, value: Value) -> bool {
        self.defined.contains(value)
    }

    /// Asks about the occasions on which `value` is not poison. The caller has to show that the
    /// others do not matter.
    pub fn supposing<T>(&mut self, value: Value, ask: impl FnOnce(&mut Self) -> T) -> T {
        self.defined.suppose(value);
        let answer = ask(self);
        self.defined.retract();
        answer
    }

    /// Moves on past one part of a branch's condition, which has held.
    pub fn pass(&mut self, part: Condition) {
        self.defined.suppose(part.value);
        let facts = self.model.forms.facts_of(part).into_iter();
        self.assume(facts.map(|fact| fact.because(Origin::Check)).collect());
        self.bits.push(self.model.forms.bit(part));
    }

    /// Takes a fact for granted, which the caller has to make true. It was put into words where
    /// `witness` was not poison, and the caller knows that it is not.
    pub fn given(&mut self, fact: Fact, witness: Value) {
        self.defined.suppose(witness);
        let facts = self.model.forms.with_unwrapped(vec![fact], &[witness]);
        self.assume(facts.into());
    }

    pub(super) fn assume(&mut self, facts: Rc<[Fact]>) {
        self.assumed.push(facts);
    }

    /// The value, with its bits read as `sign` says. Unknown for a type that has no width.
    pub fn reading(&mut self, value: Value, sign: Sign) -> Poly {
        self.describe(value, Some(sign))
    }

    /// A polynomial that the value is congruent to, modulo `2^width`.
    pub fn residue(&mut self, value: Value) -> Poly {
        self.describe(value, None)
    }

    /// The reading under `sign`, or without one the residue. A value that may be poison is one
    /// number, of which nothing is known.
    pub fn describe(&mut self, value: Value, sign: Option<Sign>) -> Poly {
        match self.is_defined(value) {
            true => self.model.forms.describe(value, sign),
            false => self.model.forms.opaque(value, sign),
        }
    }

    /// `greater - lesser`, both read as `sign` says.
    pub fn difference(&mut self, lesser: Value, greater: Value, sign: Sign) -> Poly {
        self.reading(greater, sign) - self.reading(lesser, sign)
    }

    pub(super) fn with_premises<T>(
        &self,
        facts: &[Rc<[Fact]>],
        ask: impl FnOnce(Premises) -> T,
    ) -> T {
        let forms = &self.model.forms;
        let known = &|atom| forms.promises.kept(atom, |witness| self.is_defined(witness));
        ask(Premises { symbols: &forms.terms.symbols, facts, bits: &self.bits, known })
    }

    pub fn interval(&self, poly: &Poly) -> Interval {
        self.with_premises(&[], |premises| premises.interval(poly))
    }

    /// The intervals of some atoms, narrowed by the branches that have compared them with constants.
    pub(super) fn intervals(&mut self, atoms: &[AtomId]) -> Vec<Interval> {
        let (facts, mut bounds) = (self.facts(), Map::<AtomId, Interval>::default());
        let branches =
            facts.iter().flat_map(|facts| facts.iter()).filter(|fact| fact.needs.is_empty());
        for (atom, bound) in branches.filter_map(|fact| fact.poly.as_bound()) {
            bounds.entry(atom).and_modify(|old| *old = old.meet(bound)).or_insert(bound);
        }
        let narrowed = |&atom: &AtomId| {
            let interval = self.interval(&atom.into());
            bounds.get(&atom).map_or(interval, |&bound| interval.meet(bound))
        };
        atoms.iter().map(narrowed).collect()
    }

    /// Replaces the atoms that vary in a loop and may wrap by what they are if they do not.
    /// Returns the result, and the polynomials that must then not be negative.
    pub fn unwrap(&self, poly: &Poly, l: LoopId) -> (Poly, Vec<Poly>) {
        self.with_premises(&[], |premises| premises.unwrap(poly, self.model.context.flow[l].depth))
    }

    /// [`Place::unwrap`], if it can be proved that nothing wraps.
    pub fn without_wrap(&mut self, poly: &Poly, l: LoopId) -> Option<Poly> {
        let (poly, needs) = self.unwrap(poly, l);
        (poly.is_known() && needs.iter().all(|need| self.proves(need))).then_some(poly)
    }

    pub fn proves(&mut self, goal: &Poly) -> bool {
        self.model.symbols().interval(goal).low >= 0 || self.solve(goal, Reach::Proof).is_ok()
    }

    fn facts(&mut self) -> Vec<Rc<[Fact]>> {
        if self.facts.is_none() {
            self.facts = Some(self.model.facts_in(self.at.parent()));
        }
        let holds = |group: &&Witnessed| group.witnesses.iter().all(|&w| self.is_defined(w));
        let around = self.facts.iter().flatten().filter(holds).map(|group| &group.facts);
        around.chain(&self.assumed).cloned().collect()
    }

    /// Finds a guard under which `goal` is never negative here.
    pub fn solve(&mut self, goal: &Poly, reach: Reach) -> Answer {
        let facts = self.facts();
        self.with_premises(&facts, |premises| {
            Solver::new(premises, &self.advice, self.model.context.cites).solve(goal, reach)
        })
    }
}
