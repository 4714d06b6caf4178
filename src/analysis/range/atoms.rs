//! Atoms: the integers that polynomials are made of, and the loops in which they vary.

use super::facts::Fact;
use super::{AtomId, Interval, Level, Model, Poly};
use crate::analysis::effects;
use crate::analysis::flow::LoopId;
use crate::llvm::{Sign, Value};
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Atom {
    /// An integer or an address, with its bits read one way.
    Read(Value, Sign),
    /// What a load would read, unsigned, before the loop.
    Start(Value),
    /// How often the loop has taken its back edge since it was entered.
    Iteration(LoopId),
    /// The sum of the steps so far of a phi, or of a cursor in memory, whose step varies between
    /// these two bounds.
    Travel(Value, Poly, Poly),
    /// `max(a, b)`.
    Max(Poly, Poly),
    /// `floor(a / max(b, 1))`, where `a` is never negative, whatever its atoms are.
    Quotient(Poly, Poly),
    /// `a mod 2^width`.
    Wrapped(Poly, u32),
    /// `2^(a mod 64)`.
    Power(Poly),
}

/// One of the values that an atom may have, and what then holds.
#[derive(Clone)]
pub struct Case {
    pub value: Poly,
    pub facts: Vec<Fact>,
}

/// A polynomial that an atom equals unless it wraps.
#[derive(Clone)]
pub struct Wrap {
    pub value: Poly,
    /// The atom is `value`, brought into this range by a multiple of the range's length.
    /// `None` if the two are always equal.
    pub range: Option<Interval>,
}

impl Wrap {
    /// What must not be negative for the atom to be at least `value` (`way` is 1), or at most (-1).
    pub fn need(&self, way: i128) -> Option<Poly> {
        self.range
            .map(|range| if way == 1 { -&self.value + range.high } else { &self.value - range.low })
    }
}

/// What ties an atom to others, wherever it is defined.
#[derive(Default)]
pub struct Meaning {
    pub wraps: Option<Wrap>,
    pub facts: Vec<Fact>,
    /// If there are any, the atom has the value of one of them.
    pub cases: Vec<Case>,
}

pub struct Entry {
    atom: Atom,
    interval: Interval,
    level: Level,
    meaning: Rc<Meaning>,
}

/// The most atoms that one atom is made of, repeats included. Guards walk it as a tree, so a longer
/// chain of maxima would take exponential time.
const LARGEST_TREE: usize = 200;

/// The tallest expression inside a loop that counts as invariant. It bounds recursion.
const TALLEST_INVARIANT: u32 = 24;

impl Model<'_> {
    pub fn atom(&self, id: AtomId) -> &Atom {
        &self.atoms[id.0 as usize].atom
    }

    pub(super) fn existing(&self, atom: &Atom) -> Option<AtomId> {
        self.interned.get(atom).copied()
    }

    pub(super) fn meaning(&self, id: AtomId) -> Rc<Meaning> {
        self.atoms[id.0 as usize].meaning.clone()
    }

    pub fn atom_level(&self, id: AtomId) -> Level {
        self.atoms[id.0 as usize].level
    }

    pub fn atom_interval(&self, id: AtomId) -> Interval {
        self.atoms[id.0 as usize].interval
    }

    pub fn interval(&self, poly: &Poly) -> Interval {
        poly.interval(|atom| self.atom_interval(atom))
    }

    pub fn poly_level(&self, poly: &Poly) -> Level {
        poly.atoms().filter_map(|atom| self.atom_level(atom)).max()
    }

    pub fn atom_varies_in(&self, atom: AtomId, l: LoopId) -> bool {
        self.context.flow.encloses(l, self.atom_level(atom))
    }

    /// Whether the polynomial is known, and can be computed before the loop.
    pub fn is_invariant(&self, poly: &Poly, l: LoopId) -> bool {
        poly.is_known() && !poly.atoms().any(|atom| self.atom_varies_in(atom, l))
    }

    /// Whether the value can be computed before the loop, by copying instructions that cannot trap.
    pub fn is_invariant_value(&mut self, value: Value, l: LoopId) -> bool {
        let level = self.level(value);
        !self.context.flow.encloses(l, level)
    }

    pub fn level(&mut self, value: Value) -> Level {
        self.level_within(value, TALLEST_INVARIANT).0
    }

    fn level_within(&mut self, value: Value, room: u32) -> (Level, u32) {
        let flow = self.context.flow;
        let Some(own) = value.block().and_then(|block| flow.loop_of(block)) else {
            return (None, 0);
        };
        if let Some(&known) = self.levels.get(&value) {
            return known;
        }
        let mut found = (Some(own), 0);
        if self.steady_loads.contains_key(&value) {
            found = (self.scope.and_then(|scope| flow[scope].parent), 0);
        } else if room > 0 && effects::is_repeatable(value) {
            let operands = value.operands().map(|operand| self.level_within(operand, room - 1));
            let (level, height) = operands.fold((None, 0), |a, b| (a.0.max(b.0), a.1.max(b.1)));
            let around = level.is_none_or(|level| level != own && flow.encloses(level, Some(own)));
            if around && height < TALLEST_INVARIANT {
                found = (level, height + 1);
            }
        }
        self.levels.insert(value, found);
        found
    }

    /// Makes an atom, or finds it. `describe` gets the atom as a polynomial.
    pub(super) fn intern(
        &mut self,
        atom: Atom,
        interval: Interval,
        level: Level,
        describe: impl FnOnce(&Poly) -> Meaning,
    ) -> Poly {
        if let Some(&id) = self.interned.get(&atom) {
            return id.into();
        }
        let id = AtomId(self.atoms.len() as u32);
        let meaning = Rc::new(describe(&id.into()));
        self.interned.insert(atom.clone(), id);
        self.atoms.push(Entry { atom, interval, level, meaning });
        id.into()
    }

    /// The values of an atom that is computed from others, given theirs.
    pub(super) fn derived_interval(atom: &Atom, of: impl Fn(&Poly) -> Interval) -> Interval {
        match atom {
            Atom::Max(a, b) => {
                let (a, b) = (of(a), of(b));
                Interval::new(a.low.max(b.low), a.high.max(b.high))
            }
            Atom::Quotient(a, b) => match of(a).high {
                i128::MAX => Interval::new(0, i128::MAX),
                high => Interval::new(0, high.max(0) / of(b).low.max(1)),
            },
            Atom::Wrapped(_, width) => Interval::of_type(*width, Sign::Unsigned),
            Atom::Power(a) => match of(a) {
                a if Interval::new(0, 63).contains(a) => Interval::new(1 << a.low, 1 << a.high),
                _ => Interval::new(1, 1 << 63),
            },
            Atom::Read(..) | Atom::Start(_) | Atom::Iteration(_) | Atom::Travel(..) => {
                Interval::EVERYTHING
            }
        }
    }

    fn tree_size(&self, atom: &Atom) -> usize {
        let inside = atom.operands().flat_map(Poly::atoms);
        1 + inside.map(|id| self.tree_size(self.atom(id))).sum::<usize>()
    }

    fn derive(&mut self, atom: Atom, describe: impl FnOnce(&Poly) -> Meaning) -> Poly {
        if !atom.operands().all(Poly::is_known) || self.tree_size(&atom) > LARGEST_TREE {
            return Poly::unknown();
        }
        let interval = Model::derived_interval(&atom, |poly| self.interval(poly));
        let level = atom.operands().filter_map(|poly| self.poly_level(poly)).max();
        self.intern(atom, interval, level, describe)
    }

    pub fn iteration(&mut self, l: LoopId) -> AtomId {
        let interval = Interval::new(0, i128::MAX);
        let atom = self.intern(Atom::Iteration(l), interval, Some(l), |_| Meaning::default());
        atom.as_atom().expect("interning gives an atom")
    }

    pub fn max(&mut self, a: Poly, b: Poly) -> Poly {
        let difference = self.interval(&(&a - &b));
        self.max_given(a, b, difference)
    }

    /// The greater of two polynomials, where `a - b` is known to lie in `difference`.
    pub fn max_given(&mut self, a: Poly, b: Poly, difference: Interval) -> Poly {
        match difference {
            difference if difference.low >= 0 => a,
            difference if difference.high <= 0 => b,
            _ => self.derive(Atom::Max(a.clone(), b.clone()), |x| Meaning::extreme(x, a, b, 1)),
        }
    }

    pub fn min(&mut self, a: Poly, b: Poly) -> Poly {
        -self.max(-a, -b)
    }

    /// `floor(a / max(b, 1))`, for an `a` that the caller knows is not negative.
    pub fn quotient(&mut self, a: Poly, b: Poly) -> Poly {
        let divisor = b.as_constant().filter(|&divisor| divisor > 0);
        if let Some(divisor) = divisor
            && let Some(whole) = a.without_constant().divided_by(divisor)
        {
            return whole + a.constant_term().div_euclid(divisor);
        }
        let needs = if divisor.is_some() { Vec::new() } else { vec![&b - 1] };
        // The caller may know that only where some inner loop is entered, and a guard computes the
        // atom regardless. Clamped, it is in its interval there too: see
        // bce/unentered_inner_loop.ll.
        let is_clamped = a.as_atom().is_some_and(|atom| match self.atom(atom) {
            Atom::Max(_, floor) => floor.as_constant().is_some_and(|floor| floor >= 0),
            other => matches!(other, Atom::Wrapped(..)),
        });
        let dividend = if is_clamped {
            a.clone()
        } else {
            self.max_given(a.clone(), 0.into(), Interval::EVERYTHING)
        };
        self.derive(Atom::Quotient(dividend, b.clone()), |x| Meaning::quotient(x, &a, &b, &needs))
    }

    /// `a mod 2^width`.
    pub fn wrapped(&mut self, a: Poly, width: u32) -> Poly {
        let range = Interval::of_type(width, Sign::Unsigned);
        if let Some(constant) = a.as_constant() {
            return constant.rem_euclid(1 << width).into();
        }
        self.derive(Atom::Wrapped(a.clone(), width), |_| Meaning::wrapping(a, Some(range)))
    }

    /// `2^amount`, for the amount of a shift that is not poison.
    pub(super) fn power(&mut self, amount: Poly) -> Poly {
        match amount.as_constant() {
            Some(amount) => (1 << amount.rem_euclid(64)).into(),
            None => self.derive(Atom::Power(amount), |_| Meaning::default()),
        }
    }
}

impl Atom {
    /// The polynomials that this is computed from.
    pub fn operands(&self) -> impl Iterator<Item = &Poly> {
        let operands = match self {
            Atom::Max(a, b) | Atom::Quotient(a, b) => [Some(a), Some(b)],
            Atom::Wrapped(a, _) | Atom::Power(a) => [Some(a), None],
            Atom::Read(..) | Atom::Start(_) | Atom::Iteration(_) | Atom::Travel(..) => [None, None],
        };
        operands.into_iter().flatten()
    }
}

impl Meaning {
    pub(super) fn wrapping(value: Poly, range: Option<Interval>) -> Meaning {
        Meaning { wraps: value.is_known().then_some(Wrap { value, range }), ..Meaning::default() }
    }

    pub(super) fn of_facts(facts: impl IntoIterator<Item = Poly>) -> Meaning {
        Meaning { facts: facts.into_iter().map(Fact::plain).collect(), ..Meaning::default() }
    }

    /// `x` is the greater of `a` and `b` if `way` is 1, and the lesser if it is -1.
    pub(super) fn extreme(x: &Poly, a: Poly, b: Poly, way: i128) -> Meaning {
        let case = |this: &Poly, other: &Poly| Case {
            value: this.clone(),
            facts: vec![Fact::plain((this - other) * way)],
        };
        let cases = vec![case(&a, &b), case(&b, &a)];
        Meaning { cases, ..Meaning::of_facts([(x - a) * way, (x - b) * way]) }
    }

    /// `b*x <= a < b*x + b`, provided that no polynomial in `needs` is negative.
    pub(super) fn quotient(x: &Poly, a: &Poly, b: &Poly, needs: &[Poly]) -> Meaning {
        let facts = [a - b * x, b * x + b - 1 - a].map(|poly| Fact::given(poly, needs.to_vec()));
        Meaning { facts: facts.into(), ..Meaning::default() }
    }
}
