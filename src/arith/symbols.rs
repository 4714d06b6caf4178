//! Atoms: the integers that polynomials are made of.
//!
//! The table holds only *total* facts, which are true whatever values the leaves have within their
//! ranges. It offers no way to add any other, so an atom can be shared by every place in a program.

use super::{AtomId, Bit, Guard, Interval, Known, Poly, Sign};
use crate::tables::Map;
use std::rc::Rc;

/// The depth of the innermost loop in which something varies, or 0 if it varies in none.
pub type Level = usize;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Atom {
    /// A number that the program has at hand. Its maker knows which.
    Leaf,
    /// How often a loop has taken its back edge since it was entered.
    Iteration,
    /// The sum of the steps so far of a variable whose step varies.
    Travel,
    /// `max(a, b)`.
    Max(Poly, Poly),
    /// `floor(a / max(b, 1))`, where `a` is never negative, whatever its atoms are.
    Quotient(Poly, Poly),
    /// `a mod 2^width`.
    Wrapped(Poly, u32),
    /// `2^(a mod 64)`.
    Power(Poly),
}

impl Atom {
    /// The polynomials that this is computed from.
    pub fn operands(&self) -> impl Iterator<Item = &Poly> {
        let operands = match self {
            Atom::Max(a, b) | Atom::Quotient(a, b) => [Some(a), Some(b)],
            Atom::Wrapped(a, _) | Atom::Power(a) => [Some(a), None],
            Atom::Leaf | Atom::Iteration | Atom::Travel => [None, None],
        };
        operands.into_iter().flatten()
    }

    /// The values of an atom that is computed from others, given theirs.
    pub fn interval(&self, of: impl Fn(&Poly) -> Interval) -> Option<Interval> {
        Some(match self {
            Atom::Max(a, b) => {
                let (a, b) = (of(a), of(b));
                Interval::new(a.low.max(b.low), a.high.max(b.high))
            }
            Atom::Quotient(a, b) => match of(a).high {
                i128::MAX => Interval::NATURAL,
                high => Interval::new(0, high.max(0) / of(b).low.max(1)),
            },
            Atom::Wrapped(_, width) => Interval::of_type(*width, Sign::Unsigned),
            Atom::Power(a) => match of(a) {
                a if Interval::new(0, 63).contains(a) => Interval::new(1 << a.low, 1 << a.high),
                _ => Interval::new(1, 1 << 63),
            },
            Atom::Leaf | Atom::Iteration | Atom::Travel => return None,
        })
    }
}

struct Entry {
    atom: Atom,
    level: Level,
    total: Rc<Known>,
}

/// The most atoms that one atom is made of, repeats included. Guards walk it as a tree, so a longer
/// chain of maxima would take exponential time.
const LARGEST_TREE: usize = 200;

#[derive(Default)]
pub struct Symbols {
    entries: Vec<Entry>,
    derived: Map<Atom, AtomId>,
}

impl Symbols {
    /// All atoms, in the order in which they were made.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = AtomId> + use<> {
        (0..self.entries.len() as u32).map(AtomId)
    }

    pub fn atom(&self, id: AtomId) -> &Atom {
        &self.entries[id.index()].atom
    }

    pub fn level(&self, id: AtomId) -> Level {
        self.entries[id.index()].level
    }

    /// What holds of an atom everywhere.
    pub fn total(&self, id: AtomId) -> &Rc<Known> {
        &self.entries[id.index()].total
    }

    /// The values that a polynomial can take anywhere.
    pub fn interval(&self, poly: &Poly) -> Interval {
        poly.interval(|atom| self.total(atom).interval)
    }

    pub fn poly_level(&self, poly: &Poly) -> Level {
        poly.atoms().map(|atom| self.level(atom)).max().unwrap_or(0)
    }

    pub fn guard_level(&self, guard: &Guard) -> Level {
        match guard {
            Guard::Test(poly) => self.poly_level(poly),
            &Guard::Within(atom, _) | &Guard::Holds(Bit { atom, .. }) => self.level(atom),
            Guard::All(parts) | Guard::Any(parts) => {
                parts.iter().map(|part| self.guard_level(part)).max().unwrap_or(0)
            }
        }
    }

    /// Whether the polynomial is known, and can be computed before a loop at `level`.
    pub fn is_invariant(&self, poly: &Poly, level: Level) -> bool {
        poly.is_known() && self.poly_level(poly) < level
    }

    /// `(a, b)` with `poly = a * k + b`, where both are invariant in the loop that `k` counts.
    pub fn linear(&self, poly: &Poly, k: AtomId) -> Option<(Poly, Poly)> {
        let (slope, start) = poly.split(k);
        let is_fixed = |part| self.is_invariant(part, self.level(k));
        (is_fixed(&slope) && is_fixed(&start)).then_some((slope, start))
    }

    /// Whether `test` accepts an atom of `poly`, or one that such an atom is computed from.
    pub fn contains(&self, poly: &Poly, test: &mut impl FnMut(AtomId) -> bool) -> bool {
        poly.atoms().any(|id| test(id) || self.atom(id).operands().any(|p| self.contains(p, test)))
    }

    /// The leaves from which a guard is computed, some of them more than once.
    pub fn inputs(&self, guard: &Guard) -> Vec<AtomId> {
        let mut inputs = Vec::new();
        for part in guard.leaves() {
            let poly = match *part {
                Guard::Test(ref poly) => poly,
                Guard::Within(atom, _) | Guard::Holds(Bit { atom, .. }) => &atom.into(),
                Guard::All(_) | Guard::Any(_) => continue,
            };
            self.contains(poly, &mut |atom| {
                inputs.extend((*self.atom(atom) == Atom::Leaf).then_some(atom));
                false
            });
        }
        inputs
    }

    fn push(&mut self, atom: Atom, level: Level, total: Known) -> AtomId {
        let id = AtomId(self.entries.len() as u32);
        self.entries.push(Entry { atom, level, total: Rc::new(total) });
        id
    }

    /// A new number of `width` bits, read as `sign` says.
    pub fn leaf(&mut self, width: u32, sign: Sign, level: Level) -> AtomId {
        let interval = Interval::of_type(width, sign);
        self.push(Atom::Leaf, level, Known { interval, ..Known::default() })
    }

    pub fn iteration(&mut self, level: Level) -> AtomId {
        let interval = Interval::NATURAL;
        self.push(Atom::Iteration, level, Known { interval, ..Known::default() })
    }

    pub fn travel(&mut self, level: Level) -> AtomId {
        self.push(Atom::Travel, level, Known::default())
    }

    fn tree_size(&self, atom: &Atom) -> usize {
        let inside = atom.operands().flat_map(Poly::atoms);
        1 + inside.map(|id| self.tree_size(self.atom(id))).sum::<usize>()
    }

    fn derive(&mut self, atom: Atom) -> Poly {
        if let Some(&id) = self.derived.get(&atom) {
            return id.into();
        }
        if !atom.operands().all(Poly::is_known) || self.tree_size(&atom) > LARGEST_TREE {
            return Poly::unknown();
        }
        let interval = atom.interval(|poly| self.interval(poly)).expect("the atom is derived");
        let level = atom.operands().map(|poly| self.poly_level(poly)).max().unwrap_or(0);
        let id = AtomId(self.entries.len() as u32);
        let total = Known { interval, ..self.definition(&id.into(), &atom) };
        self.push(atom.clone(), level, total);
        self.derived.insert(atom, id);
        id.into()
    }

    pub fn max(&mut self, a: Poly, b: Poly) -> Poly {
        let difference = self.interval(&(&a - &b));
        self.max_given(a, b, difference)
    }

    /// The greater of two polynomials, wherever `a - b` lies in `difference`.
    pub fn max_given(&mut self, a: Poly, b: Poly, difference: Interval) -> Poly {
        match difference {
            difference if difference.low >= 0 => a,
            difference if difference.high <= 0 => b,
            _ => self.derive(Atom::Max(a, b)),
        }
    }

    pub fn min(&mut self, a: Poly, b: Poly) -> Poly {
        -self.max(-a, -b)
    }

    /// `floor(a / max(b, 1))` wherever `a` is not negative. Elsewhere it is some other integer.
    pub fn quotient(&mut self, a: Poly, b: Poly) -> Poly {
        if let Some(divisor) = b.as_constant().filter(|&divisor| divisor > 0)
            && let Some(whole) = a.without_constant().divided_by(divisor)
        {
            return whole + a.constant_term().div_euclid(divisor);
        }
        // A guard computes the atom even where `a` is negative: see bce/unentered_inner_loop.ll.
        let dividend = self.max(a, 0.into());
        self.derive(Atom::Quotient(dividend, b))
    }

    /// `a mod 2^width`, for a width of at most 64.
    pub fn wrapped(&mut self, a: Poly, width: u32) -> Poly {
        match a.as_constant() {
            Some(constant) => constant.rem_euclid(1 << width).into(),
            None => self.derive(Atom::Wrapped(a, width)),
        }
    }

    /// `2^(amount mod 64)`.
    pub fn power(&mut self, amount: Poly) -> Poly {
        match amount.as_constant() {
            Some(amount) => (1 << amount.rem_euclid(64)).into(),
            None => self.derive(Atom::Power(amount)),
        }
    }

    /// What follows from the definition of a derived atom `x`, and from nothing else.
    fn definition(&self, x: &Poly, atom: &Atom) -> Known {
        match atom {
            Atom::Max(a, b) => Known::extreme(x, a.clone(), b.clone(), 1),
            Atom::Quotient(a, b) => {
                let is_positive = b.as_constant().is_some_and(|divisor| divisor > 0);
                let mut needs = Vec::from_iter((!is_positive).then(|| b - 1));
                let mut known = Known::quotient(x, a, b, &needs);
                // Stated of what is inside a clamp, the facts have terms that cancel.
                if let Some(Atom::Max(inside, floor)) = a.as_atom().map(|id| self.atom(id)) {
                    needs.push(inside - floor);
                    known.facts.splice(..0, Known::quotient(x, inside, b, &needs).facts);
                }
                known
            }
            Atom::Wrapped(a, width) => {
                Known::wrapping(a.clone(), Some(Interval::of_type(*width, Sign::Unsigned)))
            }
            Atom::Power(_) | Atom::Leaf | Atom::Iteration | Atom::Travel => Known::default(),
        }
    }
}
