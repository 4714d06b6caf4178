//! Polynomials over true integers.
//!
//! Arithmetic never wraps. Where a coefficient, the degree or the number of terms would grow too
//! large, the result is *unknown*, which spreads like NaN and from which nothing can be proved.

use super::Interval;
use smallvec::SmallVec;
use std::ops::{Add, Mul, Neg, Sub};

/// A variable of a polynomial. Its meaning is in the table of symbols that made it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub struct AtomId(pub(super) u32);

impl AtomId {
    /// Atoms are numbered from 0, without gaps.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Enough for an index into four dimensions.
const MAX_DEGREE: usize = 4;
const MAX_TERMS: usize = 24;

/// A product of atoms: their numbers plus one, in falling order, padded with zeros.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug, Default)]
pub struct Monomial([u32; MAX_DEGREE]);

impl Monomial {
    const ONE: Monomial = Monomial([0; MAX_DEGREE]);

    pub fn atoms(self) -> impl Iterator<Item = AtomId> + Clone {
        self.0.into_iter().take_while(|&n| n != 0).map(|n| AtomId(n - 1))
    }

    pub fn degree(self) -> usize {
        self.atoms().count()
    }

    fn times(mut self, other: Monomial) -> Option<Monomial> {
        let (mine, theirs) = (self.degree(), other.degree());
        self.0.get_mut(mine..mine + theirs)?.copy_from_slice(&other.0[..theirs]);
        self.0.sort_unstable_by(|a, b| b.cmp(a));
        Some(self)
    }

    pub(super) fn divides(self, other: Monomial) -> bool {
        self.atoms().try_fold(other, Monomial::without).is_some()
    }

    fn without(mut self, atom: AtomId) -> Option<Monomial> {
        let at = self.atoms().position(|factor| factor == atom)?;
        self.0.copy_within(at + 1.., at);
        self.0[MAX_DEGREE - 1] = 0;
        Some(self)
    }
}

#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub struct Poly {
    /// Sorted, so the constant comes first. No coefficient is zero.
    terms: SmallVec<[(Monomial, i128); 4]>,
    unknown: bool,
}

fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 || a == 1 { a } else { gcd(b, a % b) }
}

impl Poly {
    /// Keeps coefficients clear of the ends of `i128`, which intervals read as infinities.
    const LARGEST: u128 = 1 << 120;

    pub fn unknown() -> Poly {
        Poly { terms: SmallVec::new(), unknown: true }
    }

    /// Sums terms. A `None` among them makes the result unknown.
    fn sum(terms: impl IntoIterator<Item = Option<(Monomial, i128)>>) -> Poly {
        let mut sum = Poly::default();
        for term in terms {
            let Some((monomial, coefficient)) = term.filter(|t| t.1.unsigned_abs() < Self::LARGEST)
            else {
                return Poly::unknown();
            };
            match sum.terms.binary_search_by_key(&monomial, |term| term.0) {
                Ok(at) => sum.terms[at].1 = sum.terms[at].1.saturating_add(coefficient),
                Err(at) => sum.terms.insert(at, (monomial, coefficient)),
            }
        }
        sum.terms.retain(|term| term.1 != 0);
        let tame = sum.terms.iter().all(|term| term.1.unsigned_abs() < Self::LARGEST);
        if tame && sum.terms.len() <= MAX_TERMS { sum } else { Poly::unknown() }
    }

    /// Changes or drops each term.
    fn map(&self, change: impl Fn(Monomial, i128) -> Option<(Monomial, i128)>) -> Poly {
        if self.unknown {
            return Poly::unknown();
        }
        Poly::sum(self.terms().filter_map(|(monomial, c)| change(monomial, c)).map(Some))
    }

    pub fn is_known(&self) -> bool {
        !self.unknown
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Monomial, i128)> + Clone {
        self.terms.iter().copied()
    }

    /// The atoms, some more than once.
    pub fn atoms(&self) -> impl Iterator<Item = AtomId> + Clone {
        self.terms().flat_map(|(monomial, _)| monomial.atoms())
    }

    pub fn mentions(&self, atom: AtomId) -> bool {
        self.atoms().any(|other| other == atom)
    }

    pub fn constant_term(&self) -> i128 {
        self.terms.first().filter(|term| term.0 == Monomial::ONE).map_or(0, |term| term.1)
    }

    pub fn as_constant(&self) -> Option<i128> {
        (self.is_known() && self.atoms().next().is_none()).then(|| self.constant_term())
    }

    pub fn as_atom(&self) -> Option<AtomId> {
        match self.terms[..] {
            [(monomial, 1)] if monomial.degree() == 1 => monomial.atoms().next(),
            _ => None,
        }
    }

    /// The atom and the values of it for which this is not negative, if it is `x + c` or `c - x`.
    pub fn as_bound(&self) -> Option<(AtomId, Interval)> {
        let (variable, constant) = (self.without_constant(), self.constant_term());
        Some(match variable.as_atom() {
            Some(atom) => (atom, Interval::new(-constant, i128::MAX)),
            None => ((-variable).as_atom()?, Interval::new(i128::MIN, constant)),
        })
    }

    /// The terms that `keep` accepts.
    pub fn filter(&self, keep: impl Fn(Monomial, i128) -> bool) -> Poly {
        self.map(|monomial, c| keep(monomial, c).then_some((monomial, c)))
    }

    pub fn without_constant(&self) -> Poly {
        self.filter(|monomial, _| monomial != Monomial::ONE)
    }

    /// `(a, b)` with `self = a * atom + b` and no `atom` in `b`. A higher power leaves it in `a`.
    pub fn split(&self, atom: AtomId) -> (Poly, Poly) {
        let slope = self.map(|monomial, c| Some((monomial.without(atom)?, c)));
        (slope, self.filter(|monomial, _| monomial.without(atom).is_none()))
    }

    pub fn substitute(&self, atom: AtomId, value: &Poly) -> Poly {
        if !self.mentions(atom) {
            return self.clone();
        }
        let (slope, rest) = self.split(atom);
        slope.substitute(atom, value) * value + rest
    }

    /// `self / divisor`, where that leaves no remainder in any coefficient.
    pub fn divided_by(&self, divisor: i128) -> Option<Poly> {
        let exact = divisor != 0 && self.is_known() && self.terms().all(|(_, c)| c % divisor == 0);
        exact.then(|| self.map(|monomial, c| Some((monomial, c / divisor))))
    }

    /// The constant `c` with `self = c * other`.
    pub fn ratio_to(&self, other: &Poly) -> Option<i128> {
        let ratio = self.terms.last()?.1 / other.terms.last()?.1;
        (*self == other * ratio).then_some(ratio)
    }

    /// The polynomial with the smallest coefficients that is congruent modulo `2^width`.
    pub fn modulo(&self, width: u32) -> Poly {
        self.map(|monomial, c| Some((monomial, c << (128 - width) >> (128 - width))))
    }

    /// A polynomial with smaller coefficients that is negative exactly where this one is:
    /// over integers, `g*p + c >= 0` is `p + floor(c / g) >= 0`.
    pub fn tightened(self) -> Poly {
        let variable = self.terms().filter(|term| term.0 != Monomial::ONE);
        match variable.fold(0, |so_far, (_, c)| gcd(c.unsigned_abs(), so_far)) as i128 {
            0 | 1 => self,
            common => self.map(|monomial, c| Some((monomial, c.div_euclid(common)))),
        }
    }

    /// The values that the polynomial may take, given those of its atoms.
    pub fn interval(&self, of_atom: impl Fn(AtomId) -> Interval) -> Interval {
        if self.unknown {
            return Interval::EVERYTHING;
        }
        let term = |(monomial, c): (Monomial, i128)| {
            monomial.atoms().fold(Interval::point(c), |product, atom| product * of_atom(atom))
        };
        self.terms().map(term).fold(Interval::point(0), Add::add)
    }

    fn plus(&self, other: &Poly, sign: i128) -> Poly {
        if self.unknown || other.unknown {
            return Poly::unknown();
        }
        Poly::sum(self.terms().chain(other.terms().map(|(m, c)| (m, sign * c))).map(Some))
    }

    fn times(&self, other: &Poly) -> Poly {
        if self.unknown || other.unknown {
            return Poly::unknown();
        }
        Poly::sum(self.terms().flat_map(|(m, c)| {
            other.terms().map(move |(n, d)| Some((m.times(n)?, c.checked_mul(d)?)))
        }))
    }
}

impl From<i128> for Poly {
    fn from(constant: i128) -> Poly {
        Poly::sum([Some((Monomial::ONE, constant))])
    }
}

impl From<AtomId> for Poly {
    fn from(atom: AtomId) -> Poly {
        Poly::sum([Some((Monomial([atom.0 + 1, 0, 0, 0]), 1))])
    }
}

/// Implements an operator for every pairing of `Poly` and `&Poly`, and with an integer.
macro_rules! operator {
    ($trait:ident, $method:ident, $body:expr) => {
        operator!($trait, $method, $body, Poly);
        operator!($trait, $method, $body, &Poly);
    };
    ($trait:ident, $method:ident, $body:expr, $left:ty) => {
        impl $trait<&Poly> for $left {
            type Output = Poly;
            fn $method(self, other: &Poly) -> Poly {
                let body: fn(&Poly, &Poly) -> Poly = $body;
                body(&self, other)
            }
        }
        impl $trait<Poly> for $left {
            type Output = Poly;
            fn $method(self, other: Poly) -> Poly {
                self.$method(&other)
            }
        }
        impl $trait<i128> for $left {
            type Output = Poly;
            fn $method(self, other: i128) -> Poly {
                self.$method(Poly::from(other))
            }
        }
    };
}

operator!(Add, add, |a, b| a.plus(b, 1));
operator!(Sub, sub, |a, b| a.plus(b, -1));
operator!(Mul, mul, Poly::times);

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        self * -1
    }
}

impl Neg for Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        -&self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const X: AtomId = AtomId(0);
    const Y: AtomId = AtomId(1);

    fn at(poly: &Poly, x: i128, y: i128) -> i128 {
        poly.substitute(X, &x.into()).substitute(Y, &y.into()).as_constant().unwrap()
    }

    #[test]
    fn terms_cancel() {
        let (x, y) = (Poly::from(X), Poly::from(Y));
        assert_eq!((&x + &y) * (&x - &y) + &y * &y, &x * &x);
        assert_eq!((&x * &y + &x * 3 + 2).split(X), (&y + 3, 2.into()));
        assert_eq!((&x * 6 - 3).ratio_to(&(&x * 2 - 1)), Some(3));
        assert_eq!((&x * 6 - 2).ratio_to(&(&x * 2 - 1)), None);
    }

    #[test]
    fn tightening_keeps_the_sign() {
        for (a, b, c) in [(4, 6, -3), (-4, 8, 7), (3, 0, -1), (-6, -9, -4)] {
            let poly = Poly::from(X) * a + Poly::from(Y) * b + c;
            for (x, y) in (-5..=5).flat_map(|x| (-5..=5).map(move |y| (x, y))) {
                assert_eq!(at(&poly, x, y) >= 0, at(&poly.clone().tightened(), x, y) >= 0);
            }
        }
    }

    #[test]
    fn overflow_is_unknown_and_spreads() {
        let huge = Poly::from(1 << 100) * (1 << 100);
        assert!(
            !huge.is_known()
                && !(&huge * Poly::default()).is_known()
                && !(&huge - &huge).is_known()
        );
        assert_eq!(huge.as_constant(), None);
        assert_eq!(huge.interval(|_| Interval::point(0)), Interval::EVERYTHING);
        let x = Poly::from(X);
        assert!(!(&x * &x * &x * &x * &x).is_known());
    }

    #[test]
    fn modulo_picks_small_coefficients() {
        assert_eq!((Poly::from(X) * 255 + 384).modulo(8), -Poly::from(X) - 128);
    }
}
