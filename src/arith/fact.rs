//! What may be known at a place: inequalities, and what ties one atom to others.

use super::{AtomId, Interval, Poly};
use std::rc::Rc;

/// A maximum with a constant no larger than this is nearly always its other operand.
const SLIGHT: i128 = 64;

/// Why a fact holds. Any use of a fact is sound, whatever its origin.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Origin {
    /// The operation that computes an atom, or its declared range.
    Definition,
    /// A branch on the way here.
    Branch,
    /// A check that has passed.
    Check,
    /// A loop's test, of which its trip count says more.
    ExitTest,
    TripCount,
    /// Induction over a loop's iterations.
    Induction,
    /// The least or the greatest step of a variable, if it is a constant, and whether every
    /// iteration is expected to take it.
    Step {
        size: Option<i128>,
        is_usual: bool,
    },
}

/// `poly >= 0`, provided that no polynomial in `needs` is negative.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Fact {
    pub poly: Poly,
    pub needs: Vec<Poly>,
    pub origin: Origin,
}

impl Fact {
    pub fn plain(poly: Poly) -> Fact {
        Fact::given(poly, Vec::new())
    }

    pub fn given(poly: Poly, needs: Vec<Poly>) -> Fact {
        Fact { poly, needs, origin: Origin::Definition }
    }

    pub fn because(self, origin: Origin) -> Fact {
        Fact { origin, ..self }
    }
}

/// The claim that an atom which is 0 or 1 is 1, or that it is 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Bit {
    pub atom: AtomId,
    pub is: bool,
}

/// One of the values that an atom may have, and what else holds when it has it.
#[derive(Clone, Default)]
pub struct Case {
    pub value: Poly,
    pub facts: Rc<[Fact]>,
    pub bits: Vec<Bit>,
    pub known: Vec<(AtomId, Rc<Known>)>,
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

    /// What must not be negative for the atom to equal `value`.
    pub fn needs(&self) -> impl Iterator<Item = Poly> {
        [1, -1].into_iter().filter_map(|way| self.need(way))
    }

    /// That `x` is at least `value` (`way` is 1), or at most (-1).
    pub fn fact(&self, x: AtomId, way: i128) -> Fact {
        Fact::given((Poly::from(x) - &self.value) * way, self.need(way).into_iter().collect())
    }
}

/// What is known of one atom.
#[derive(Clone)]
pub struct Known {
    pub interval: Interval,
    pub wraps: Option<Wrap>,
    pub facts: Vec<Fact>,
    /// If there are any, the atom has the value of one of them.
    pub cases: Vec<Case>,
    /// One of `facts`: a lower bound in other atoms, which is about as good as the atom itself.
    pub floor: Option<usize>,
}

impl Default for Known {
    fn default() -> Known {
        let (wraps, facts, cases, floor) = Default::default();
        Known { interval: Interval::EVERYTHING, wraps, facts, cases, floor }
    }
}

impl Known {
    pub fn wrapping(value: Poly, range: Option<Interval>) -> Known {
        Known { wraps: value.is_known().then_some(Wrap { value, range }), ..Known::default() }
    }

    pub fn of_facts(facts: impl IntoIterator<Item = Poly>) -> Known {
        Known { facts: facts.into_iter().map(Fact::plain).collect(), ..Known::default() }
    }

    /// `x` is the greater of `a` and `b` if `way` is 1, and the lesser if it is -1.
    pub fn extreme(x: &Poly, a: Poly, b: Poly, way: i128) -> Known {
        let case = |this: &Poly, other: &Poly| Case {
            value: this.clone(),
            facts: [Fact::plain((this - other) * way)].into(),
            ..Case::default()
        };
        let cases = vec![case(&a, &b), case(&b, &a)];
        let is_slight = way == 1 && b.as_constant().is_some_and(|least| least.abs() <= SLIGHT);
        Known {
            cases,
            floor: is_slight.then_some(0),
            ..Known::of_facts([(x - a) * way, (x - b) * way])
        }
    }

    /// `b*x <= a < b*x + b`, provided that no polynomial in `needs` is negative.
    pub fn quotient(x: &Poly, a: &Poly, b: &Poly, needs: &[Poly]) -> Known {
        let facts = [a - b * x, b * x + b - 1 - a].map(|poly| Fact::given(poly, needs.to_vec()));
        let is_plain = needs.is_empty() && b.as_constant().is_some();
        Known { facts: facts.into(), floor: is_plain.then_some(1), ..Known::default() }
    }
}
