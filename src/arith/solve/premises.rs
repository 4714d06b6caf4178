//! What the solver may take for granted, and what it asks its caller.

use crate::arith::{AtomId, Bit, Fact, Interval, Known, Origin, Poly, Symbols};
use std::rc::Rc;

/// All that holds at one place in a program.
#[derive(Clone, Copy)]
pub struct Premises<'p> {
    pub symbols: &'p Symbols,
    pub facts: &'p [Rc<[Fact]>],
    pub bits: &'p [Bit],
    /// What holds here of a leaf or a travel, if that is more than holds everywhere.
    pub known: &'p dyn Fn(AtomId) -> Option<Rc<Known>>,
}

impl Premises<'_> {
    pub fn of_atom(&self, id: AtomId) -> Interval {
        let derived = self.symbols.atom(id).interval(|poly| self.interval(poly));
        let here = derived.or_else(|| (self.known)(id).map(|known| known.interval));
        self.symbols.total(id).interval.meet(here.unwrap_or(Interval::EVERYTHING))
    }

    pub fn interval(&self, poly: &Poly) -> Interval {
        poly.interval(|atom| self.of_atom(atom))
    }

    /// Replaces the atoms that vary at `level` and may wrap by what they are if they do not.
    /// Returns the result, and the polynomials that must then not be negative.
    pub fn unwrap(&self, poly: &Poly, level: usize) -> (Poly, Vec<Poly>) {
        const MOST_ROUNDS: usize = 8;
        let wrap_of = |atom| {
            let known = (self.symbols.level(atom) >= level).then(|| (self.known)(atom))??;
            Some((atom, known.wraps.clone()?))
        };
        let (mut poly, mut needs) = (poly.clone(), Vec::<Poly>::new());
        for _ in 0..MOST_ROUNDS {
            let wrapping = poly.atoms().filter_map(wrap_of).max_by_key(|&(atom, _)| atom);
            let Some((atom, wrap)) = wrapping else { break };
            needs.iter_mut().for_each(|need| *need = need.substitute(atom, &wrap.value));
            needs.extend(wrap.needs().filter(|end| self.interval(end).low < 0));
            poly = poly.substitute(atom, &wrap.value);
        }
        (poly, needs)
    }

    /// Keeps the useful facts, and adds each again in terms of what its atoms are made of, so that
    /// its terms cancel against those of a goal.
    pub fn with_unwrapped(&self, facts: Vec<Fact>, level: usize) -> Vec<Fact> {
        let mut all: Vec<Fact> = Vec::new();
        for fact in facts {
            let useless = !fact.poly.is_known() || self.interval(&fact.poly).low >= 0;
            if useless || all.iter().any(|other| other.poly == fact.poly) {
                continue;
            }
            let (poly, mut needs) = self.unwrap(&fact.poly, level);
            needs.extend(fact.needs.iter().cloned());
            let unwrapped =
                (poly != fact.poly && poly.is_known()).then_some(Fact { poly, needs, ..fact });
            all.extend([fact].into_iter().chain(unwrapped));
        }
        all
    }
}

/// Whether a guard can be expected to be true in a run in which its goal always holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outlook {
    Firm,
    Hopeful,
}

/// An end of an atom's interval, as a bound on it.
#[derive(Clone, Copy)]
pub struct Extreme {
    pub bound: i128,
    pub is_least: bool,
    /// Whether the atom is a leaf, and the goal is left with negative terms alone.
    pub is_only_positive_term: bool,
    /// The most that the atom's term can then be, either way.
    pub swing: i128,
    /// The goal's constant.
    pub room: i128,
    /// Whether the atom is one factor of a term, and the goal adds another with a coefficient as
    /// large as the bound.
    pub is_fraction: bool,
}

/// Which bounds are worth building a guard on. No answer can make a guard wrong.
pub trait Advice {
    /// `splits` says that the guard picks iterations of the loop in which the bounded atom varies.
    /// `room` is the goal's constant.
    fn on_fact(&self, origin: Origin, splits: bool, room: i128) -> Option<Outlook>;
    fn on_extreme(&self, extreme: Extreme) -> Option<Outlook>;
}
