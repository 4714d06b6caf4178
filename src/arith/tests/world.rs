//! Random problems, and their meaning in true integers.

use crate::arith::*;
use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;

/// Atoms, and a source of random polynomials in them.
pub struct World {
    pub symbols: Symbols,
    pub leaves: Vec<AtomId>,
    /// The leaves, and what has been made of them.
    pub pool: Vec<Poly>,
    pub rng: Rng,
}

impl World {
    pub fn new(seed: u64) -> World {
        let (symbols, leaves, pool) = Default::default();
        World { symbols, leaves, pool, rng: Rng::with_seed(seed) }
    }

    pub fn adopt(&mut self, atom: AtomId) -> AtomId {
        self.leaves.push(atom);
        self.pool.push(atom.into());
        atom
    }

    pub fn leaf(&mut self, width: u32, level: Level) -> AtomId {
        let atom = self.symbols.leaf(width, Sign::BOTH[self.rng.usize(..2)], level);
        self.adopt(atom)
    }

    fn pick(&mut self) -> Poly {
        self.pool[self.rng.usize(..self.pool.len())].clone()
    }

    pub fn poly(&mut self) -> Poly {
        (0..self.rng.usize(1..=3)).fold(self.rng.i128(-4..=6).into(), |sum: Poly, _| {
            let term = if self.rng.u8(..5) == 0 { self.pick() * self.pick() } else { self.pick() };
            sum + term * [1, 1, -1, -1, 2, -2, 3, -4][self.rng.usize(..8)]
        })
    }

    /// Adds an atom that is computed from the others.
    pub fn derive(&mut self) {
        let (a, b) = (self.poly(), self.poly());
        let made = match self.rng.u8(..6) {
            0 | 1 => self.symbols.max(a, b),
            2 => self.symbols.quotient(a, b),
            3 => self.symbols.quotient(a, self.rng.i128(1..=4).into()),
            4 => self.symbols.wrapped(a, self.rng.u32(1..=3)),
            _ => {
                let amount = self.symbols.wrapped(a, 2);
                self.symbols.power(amount)
            }
        };
        self.pool.extend(made.is_known().then_some(made));
    }

    pub fn guard(&mut self, depth: u32) -> Guard {
        match self.rng.u8(..4) {
            0 if depth > 0 => Guard::all([self.guard(depth - 1), self.guard(depth - 1)]),
            1 if depth > 0 => Guard::any([self.guard(depth - 1), self.guard(depth - 1)]),
            _ => Guard::Test(self.poly()),
        }
    }

    /// Every way of giving the leaves values. An iteration stays below 6.
    pub fn all_points(&self) -> Vec<Point> {
        let extend = |points: Vec<Vec<i128>>, &leaf: &AtomId| {
            let range = self.symbols.total(leaf).interval;
            let values = range.low..=if range == Interval::NATURAL { 5 } else { range.high };
            let longer = |point: &Vec<i128>| {
                values.clone().map(|value| [&point[..], &[value]].concat()).collect::<Vec<_>>()
            };
            points.iter().flat_map(longer).collect()
        };
        self.leaves.iter().fold(vec![Vec::new()], extend).iter().map(|v| self.point(v)).collect()
    }

    /// Values near zero, near powers of two, and near the ends of each leaf's type.
    pub fn edge_point(&mut self) -> Point {
        let mut value = |leaf| {
            let range = self.symbols.total(leaf).interval;
            let power = 1i128 << self.rng.u32(..64);
            let centres = [0, 0, 0, 0, power, -power, range.low, range.high];
            centres[self.rng.usize(..8)]
                .saturating_add(self.rng.i128(-3..=3))
                .clamp(range.low, range.high)
        };
        let values: Vec<i128> = self.leaves.iter().copied().map(&mut value).collect();
        self.point(&values)
    }

    pub fn point(&self, values: &[i128]) -> Point {
        let mut point = Point(Vec::new());
        for id in self.symbols.ids() {
            let of = |poly| point.of(poly);
            let value = match self.symbols.atom(id) {
                Atom::Max(a, b) => of(a).max(of(b)),
                Atom::Quotient(a, b) => of(a).div_floor(&of(b).max(1.into())),
                Atom::Wrapped(a, width) => of(a).mod_floor(&(BigInt::from(1) << width)),
                Atom::Power(a) => BigInt::from(1) << small(&of(a).mod_floor(&64.into())),
                _ => values[self.leaves.iter().position(|&leaf| leaf == id).unwrap()].into(),
            };
            point.0.push(value);
        }
        point
    }
}

pub fn small(number: &BigInt) -> i128 {
    number.try_into().unwrap()
}

/// A value for every atom.
#[derive(Debug)]
pub struct Point(pub Vec<BigInt>);

impl Point {
    pub fn of(&self, poly: &Poly) -> BigInt {
        assert!(poly.is_known());
        let term = |(monomial, c): (crate::arith::poly::Monomial, i128)| {
            monomial.atoms().fold(BigInt::from(c), |product, atom| product * &self.0[atom.index()])
        };
        poly.terms().map(term).sum()
    }

    pub fn is_natural(&self, poly: &Poly) -> bool {
        self.of(poly) >= BigInt::ZERO
    }

    pub fn is_within(&self, atom: AtomId, interval: Interval) -> bool {
        let value = &self.0[atom.index()];
        (interval.low == i128::MIN || *value >= interval.low.into())
            && (interval.high == i128::MAX || *value <= interval.high.into())
    }

    pub fn keeps(&self, fact: &Fact) -> bool {
        self.is_natural(&fact.poly) || !fact.needs.iter().all(|need| self.is_natural(need))
    }

    pub fn passes(&self, guard: &Guard) -> bool {
        match guard {
            Guard::Test(poly) => self.is_natural(poly),
            Guard::Within(atom, interval) => self.is_within(*atom, *interval),
            Guard::Holds(bit) => self.has(*bit),
            Guard::All(parts) => parts.iter().all(|part| self.passes(part)),
            Guard::Any(options) => options.iter().any(|option| self.passes(option)),
        }
    }

    pub fn has(&self, bit: Bit) -> bool {
        self.0[bit.atom.index()] == u8::from(bit.is).into()
    }

    pub fn agrees(&self, x: AtomId, known: &Known) -> bool {
        let value = &self.0[x.index()];
        let is_wrapped = known.wraps.iter().all(|wrap| match wrap.range {
            None => *value == self.of(&wrap.value),
            Some(range) => {
                let length = BigInt::from(range.high - range.low + 1);
                self.is_within(x, range) && (value - self.of(&wrap.value)).is_multiple_of(&length)
            }
        });
        let is_chosen = |case: &Case| {
            *value == self.of(&case.value)
                && case.facts.iter().all(|fact| self.keeps(fact))
                && case.bits.iter().all(|&bit| self.has(bit))
                && case.known.iter().all(|(atom, known)| self.agrees(*atom, known))
        };
        self.is_within(x, known.interval)
            && is_wrapped
            && known.facts.iter().all(|fact| self.keeps(fact))
            && (known.cases.is_empty() || known.cases.iter().any(is_chosen))
    }
}

/// Advice that accepts every bound.
pub struct Anything;

impl Advice for Anything {
    fn on_fact(&self, _: Origin, _: bool, _: i128) -> Option<Outlook> {
        Some(Outlook::Firm)
    }

    fn on_extreme(&self, _: Extreme) -> Option<Outlook> {
        Some(Outlook::Hopeful)
    }
}
