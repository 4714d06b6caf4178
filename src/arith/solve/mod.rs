//! The solver: is this polynomial ever negative, given these premises?
//!
//! It removes one atom at a time, the most deeply varying first, as Fourier and Motzkin do: in
//! `a*x + r >= 0`, a bound on `x` that some fact gives takes the place of `x`. Terms cancel before
//! any bound is taken. What is left when nothing varies is proved, or becomes a test in a guard.

mod answer;
mod bounds;
mod cases;
mod premises;

pub use answer::{Answer, Obstacle, Proof, Reach};
pub use premises::{Advice, Extreme, Outlook, Premises};

use super::{Atom, AtomId, Case, Fact, Guard, Interval, Known, Poly};
use crate::tables::Map;
use std::cell::RefCell;
use std::rc::Rc;

/// The steps that one question may take.
const FUEL: u32 = 400;
const DEEPEST: u32 = 14;
/// The same, where only a proof will do.
const PROOF_FUEL: u32 = 48;
const PROOF_DEPTH: u32 = 8;
/// The steps and depth for proving one test of a guard, which if it fails costs only a comparison.
const SIDE_FUEL: u32 = 12;
const SIDE_DEPTH: u32 = 4;

/// What has been worked out under the premises and cases that now hold.
#[derive(Default)]
struct Memo {
    intervals: RefCell<Map<AtomId, Interval>>,
    /// The tests that have been tried without a guard.
    tried: Map<Poly, Option<Proof>>,
}

pub struct Solver<'p> {
    premises: Premises<'p>,
    advice: &'p dyn Advice,
    /// Whether a proof lists the facts that it used.
    records: bool,
    /// The cases being tried, the outermost first.
    cases: Vec<Case>,
    /// The goals being solved, and the facts being used for them, by address.
    open_goals: Vec<Poly>,
    open_facts: Vec<*const Fact>,
    memo: Memo,
    fuel: u32,
}

impl<'p> Solver<'p> {
    pub fn new(premises: Premises<'p>, advice: &'p dyn Advice, records: bool) -> Self {
        let (cases, open_goals, open_facts, memo) = Default::default();
        Solver { premises, advice, records, cases, open_goals, open_facts, memo, fuel: 0 }
    }

    /// Finds a guard under which `goal` is never negative.
    pub fn solve(&mut self, goal: &Poly, reach: Reach) -> Answer {
        let depth;
        (self.fuel, depth) =
            if reach == Reach::Proof { (PROOF_FUEL, PROOF_DEPTH) } else { (FUEL, DEEPEST) };
        self.step(goal.clone(), reach, depth)
    }

    /// What is known of an atom, and whether that is so outside the cases being tried.
    fn known(&self, atom: AtomId) -> (Rc<Known>, bool) {
        if let Some(known) = (self.premises.known)(atom) {
            return (known, true);
        }
        let mut local = self.cases.iter().flat_map(|case| &case.known);
        match local.find(|(other, _)| *other == atom) {
            Some((_, known)) => (known.clone(), false),
            None => (self.premises.symbols.total(atom).clone(), true),
        }
    }

    fn of_atom(&self, id: AtomId) -> Interval {
        if let Some(&interval) = self.memo.intervals.borrow().get(&id) {
            return interval;
        }
        let symbols = self.premises.symbols;
        let derived = symbols.atom(id).interval(|poly| self.interval(poly));
        let interval = derived.unwrap_or_else(|| self.known(id).0.interval);
        let interval = symbols.total(id).interval.meet(interval);
        self.memo.intervals.borrow_mut().insert(id, interval);
        interval
    }

    fn interval(&self, poly: &Poly) -> Interval {
        poly.interval(|atom| self.of_atom(atom))
    }

    /// The lists of facts, each with whether it holds outside the cases being tried.
    fn facts(&self) -> impl Iterator<Item = (&Rc<[Fact]>, bool)> {
        let local = self.cases.iter().map(|case| (&case.facts, false));
        self.premises.facts.iter().map(|facts| (facts, true)).chain(local)
    }

    /// A proof that uses one fact.
    fn citing(&self, fact: &Fact, is_general: bool) -> Proof {
        let used = (self.records && is_general).then(|| fact.clone());
        Proof { used: used.into_iter().collect(), ..Proof::ALWAYS }
    }

    /// A proof that uses the intervals of the atoms in `poly`.
    fn citing_intervals(&self, poly: &Poly) -> Proof {
        let (symbols, mut proof) = (self.premises.symbols, Proof::ALWAYS);
        let mut cite = |atom| {
            let (total, here) = (symbols.total(atom).interval, self.premises.of_atom(atom));
            if symbols.atom(atom).operands().next().is_none() {
                let low = (here.low > total.low).then(|| Poly::from(atom) - here.low);
                let high = (here.high < total.high).then(|| -Poly::from(atom) + here.high);
                proof.used.extend(low.into_iter().chain(high).map(Fact::plain));
            }
            false
        };
        if self.records {
            symbols.contains(poly, &mut cite);
        }
        proof
    }

    fn step(&mut self, goal: Poly, reach: Reach, depth: u32) -> Answer {
        self.fuel = self.fuel.saturating_sub(1);
        let goal = goal.tightened();
        let interval = self.interval(&goal);
        if interval.low >= 0 {
            return Ok(self.citing_intervals(&goal));
        } else if !goal.is_known() {
            return Err(Obstacle::TooComplex);
        } else if interval.high < 0 {
            return Err(Obstacle::NeverTrue);
        } else if let Some(proof) = self.by_one_fact(&goal) {
            return Ok(proof);
        }
        let Some(atom) = self.next_atom(&goal, reach) else { return self.leave_to_guard(goal) };
        if depth == 0 || self.fuel == 0 || self.open_goals.contains(&goal) {
            return Err(Obstacle::TooComplex);
        }
        self.open_goals.push(goal.clone());
        let mut answer = self.eliminate(&goal, atom, reach, depth - 1);
        // A proof can start from any atom, and the last one defined is only the best guess.
        if answer.is_err() && reach == Reach::Proof {
            let others = goal.atoms().filter(|&other| other != atom).max();
            answer = others.map_or(answer, |other| self.eliminate(&goal, other, reach, depth - 1));
        }
        self.open_goals.pop();
        answer
    }

    /// A proof that the goal is some fact, plus something that is not negative.
    fn by_one_fact(&self, goal: &Poly) -> Option<Proof> {
        let suffices = |fact: &&Fact| {
            let top = fact.poly.terms().next_back();
            fact.needs.is_empty()
                && top.is_some_and(|top| goal.terms().any(|term| term == top))
                && self.interval(&(goal - &fact.poly)).low >= 0
        };
        self.facts().find_map(|(facts, is_general)| {
            let fact = facts.iter().find(suffices)?;
            let cited = self.citing(fact, is_general);
            Some(if self.records {
                cited.and(self.citing_intervals(&(goal - &fact.poly)))
            } else {
                cited
            })
        })
    }

    fn next_atom(&self, goal: &Poly, reach: Reach) -> Option<AtomId> {
        let symbols = self.premises.symbols;
        let has_to_go = |&atom: &AtomId| match reach {
            Reach::Proof => true,
            Reach::Invariants(level) => symbols.level(atom) >= level,
            Reach::Iteration(k) => atom != k && symbols.level(atom) >= symbols.level(k),
        };
        let rank =
            |&atom: &AtomId| (symbols.level(atom), *symbols.atom(atom) != Atom::Iteration, atom);
        goal.atoms().filter(has_to_go).max_by_key(rank)
    }

    fn leave_to_guard(&mut self, goal: Poly) -> Answer {
        if let Some(proof) = self.prove_cheaply(&goal) {
            Ok(proof)
        } else if self.by_one_fact(&(-&goal - 1)).is_some() {
            Err(Obstacle::NeverTrue)
        } else {
            Ok(self.plain_test(goal))
        }
    }

    /// A test of `goal`, with invariants that cannot wrap spelt out, and with one reading of each
    /// value. Then terms cancel, and the tests of different checks merge.
    fn plain_test(&mut self, goal: Poly) -> Proof {
        let symbols = self.premises.symbols;
        let mut atoms: Vec<AtomId> = goal.atoms().collect();
        atoms.sort_by(|a, b| b.cmp(a));
        for atom in atoms {
            let (known, is_general) = self.known(atom);
            if let Some((fact, plain)) = self.by_floor(&goal, atom, &known) {
                return self.citing(fact, is_general).and(self.plain_test(plain));
            }
            let is_simple = |inner: AtomId| {
                *symbols.atom(inner) == Atom::Leaf && symbols.level(inner) <= symbols.level(atom)
            };
            let inner = |value: &Poly| value.without_constant().as_atom().filter(|&a| a < atom);
            let Some(wrap) =
                known.wraps.as_ref().filter(|w| inner(&w.value).is_some_and(is_simple))
            else {
                continue;
            };
            let mut proof = [1, -1].into_iter().fold(Proof::ALWAYS, |proof, way| {
                proof.and(self.citing(&wrap.fact(atom, way), is_general))
            });
            for need in wrap.needs() {
                let met = self.prove_cheaply(&need);
                proof = proof.and(met.unwrap_or_else(|| Proof::firm(Guard::Test(need))));
            }
            let is_other_reading = wrap.value.as_atom().is_some_and(|other| goal.mentions(other));
            if proof.guard.is_true() || is_other_reading {
                let plain = goal.substitute(atom, &wrap.value).tightened();
                return proof.and(match self.interval(&plain).low {
                    0.. => self.citing_intervals(&plain),
                    _ => self.plain_test(plain),
                });
            }
        }
        Proof::firm(Guard::Test(goal))
    }

    /// For a goal `x + rest`, the test of what the leaf `x` is rounded or clamped from. With the fact
    /// `c*x + q >= 0`, the goal holds if `c*rest - q + c - 1 >= 0`, since it is an integer.
    fn by_floor<'k>(&self, goal: &Poly, x: AtomId, known: &'k Known) -> Option<(&'k Fact, Poly)> {
        let (symbols, fact) = (self.premises.symbols, &known.facts[known.floor?]);
        let ((slope, rest), (size, q)) = (goal.split(x), fact.poly.split(x));
        let (size, source) = (size.as_constant()?, (-q.without_constant()).as_atom()?);
        // A plain quotient is at hand, and saves a multiplication.
        let is_simpler = size == 1 || rest.as_constant().is_some() || q.constant_term() != size - 1;
        let is_leaf = |atom| *symbols.atom(atom) == Atom::Leaf;
        let suits =
            slope == 1.into() && size > 0 && fact.needs.is_empty() && is_leaf(x) && is_leaf(source);
        let is_earlier = source < x && symbols.level(source) <= symbols.level(x);
        (suits && is_earlier && is_simpler)
            .then(|| (fact, (rest * size - q + size - 1).tightened()))
    }

    fn prove_cheaply(&mut self, goal: &Poly) -> Option<Proof> {
        if let Some(proof) = self.memo.tried.get(goal) {
            return proof.clone();
        }
        let fuel = std::mem::replace(&mut self.fuel, SIDE_FUEL);
        let proof = self.step(goal.clone(), Reach::Proof, SIDE_DEPTH).ok();
        self.fuel = fuel;
        self.memo.tried.insert(goal.clone(), proof.clone());
        proof
    }

    fn best(&self, answers: impl IntoIterator<Item = Answer>) -> Answer {
        Proof::best(answers, &|atom| self.of_atom(atom))
    }
}
