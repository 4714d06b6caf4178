//! Evaluating true integers in 64 bits.
//!
//! A sum of products can be computed with wrapping arithmetic as long as its final value fits.
//! Where intervals do not show that, a test is made with operations that report overflow. What has
//! to be exact, and any test on a narrow machine, gets *limits* instead: the guard first tests that
//! the atoms are small, say below 2^28 for two factors. Either way, overflow picks the checked loop.

use super::poly::Monomial;
use super::{Atom, AtomId, Guard, Interval, Poly, Sign, Symbols};
use crate::tables::OrderedMap;
use std::rc::Rc;

/// The bits that one term may fill, so that a sum of 32 cannot overflow.
const TERM_BITS: u32 = 57;
/// The largest constant that is added to other terms where overflow is reported.
const LARGEST_OFFSET: i128 = 1 << 62;
/// With no larger coefficient, the limits of a sum admit any length that memory can have.
const SMALL_COEFFICIENT: u128 = 1 << 8;
/// Comparisons that do not fit 64 bits are made in this many, where no guard can limit them.
pub(super) const WIDE: u32 = 128;

/// The widest integers that a machine can multiply, divide and shift by a variable without a library.
#[derive(Clone, Copy, Debug)]
pub struct Machine {
    pub multiplies: u32,
    pub divides: u32,
    pub shifts: u32,
}

/// `poly >= 0` as `left >= right`, or `left > right`, with both sides within a machine type.
pub struct Sides {
    pub left: Poly,
    pub right: Poly,
    pub strict: bool,
    pub sign: Sign,
    /// Whether `right` is signed although `left` is not, and counts as 0 if it is negative.
    pub clamps: bool,
}

/// The intervals that atoms can be relied on to lie in, when code before a loop computes them.
#[derive(Clone)]
pub struct Limits {
    /// What is known there of each leaf, by its index. A later one may be anything.
    known: Rc<Vec<Interval>>,
    machine: Machine,
    /// An atom is never limited to fewer bits than this.
    fewest_bits: u32,
    /// The intervals that the guard tests.
    tested: OrderedMap<AtomId, Interval>,
    /// Whether it tests one atom for two intervals that do not meet.
    conflicts: bool,
}

/// The shift that multiplies or divides by `number`.
pub(super) fn as_shift(number: i128) -> Option<u32> {
    (number > 0 && number.count_ones() == 1).then(|| number.trailing_zeros())
}

/// `poly >= 0` as `plus + offset >= minus`, or with `>` if the last is true.
fn separate(poly: &Poly) -> (Poly, Poly, i128, bool) {
    let (variable, constant) = (poly.without_constant(), poly.constant_term());
    let (plus, minus) = (variable.filter(|_, c| c > 0), -variable.filter(|_, c| c < 0));
    let strict = constant < 0 && minus != Poly::from(0);
    (plus, minus, constant + i128::from(strict), strict)
}

impl Limits {
    pub fn new(known: Rc<Vec<Interval>>, machine: Machine, fewest_bits: u32) -> Limits {
        Limits { known, machine, fewest_bits, tested: OrderedMap::default(), conflicts: false }
    }

    /// The width in which quotients are computed.
    pub(super) fn division_width(&self) -> u32 {
        self.machine.divides.min(64)
    }

    /// These limits, and those that hold wherever `guard` is true.
    pub fn under(&self, guard: &Guard) -> Limits {
        let mut limits = self.clone();
        for part in guard.parts() {
            if let Guard::Within(atom, interval) = *part {
                let old = limits.tested.entry(atom).or_insert(interval);
                limits.conflicts |= !old.meets(interval);
                *old = old.meet(interval);
            }
        }
        limits
    }

    /// The interval of an atom before any test of it.
    pub fn untested(&self, symbols: &Symbols, id: AtomId) -> Interval {
        let derived = symbols.atom(id).interval(|poly| self.interval(symbols, poly));
        derived.or(self.known.get(id.index()).copied()).unwrap_or(symbols.total(id).interval)
    }

    /// Whether no values pass all the tests. Short of that, a further limit only narrows intervals,
    /// so what fitted without it still fits.
    pub fn are_unmet(&self, symbols: &Symbols) -> bool {
        self.conflicts
            || self.tested.iter().any(|(&atom, limit)| !limit.meets(self.untested(symbols, atom)))
    }

    pub fn of_atom(&self, symbols: &Symbols, id: AtomId) -> Interval {
        let interval = self.untested(symbols, id);
        self.tested.get(&id).map_or(interval, |&tested| tested.meet(interval))
    }

    pub fn interval(&self, symbols: &Symbols, poly: &Poly) -> Interval {
        poly.interval(|atom| self.of_atom(symbols, atom))
    }

    /// How to test `poly >= 0` in `width` bits.
    pub fn sides(&self, symbols: &Symbols, poly: &Poly, width: u32) -> Option<Sides> {
        self.can_multiply(poly, width).then_some(())?;
        // An interval that reaches 2^127 - 1 is unbounded.
        let width = width.min(WIDE - 2);
        let (plus, minus, offset, strict) = separate(poly);
        let placements = [
            (&plus + offset.max(0), &minus - offset.min(0)),
            (&plus + offset, minus.clone()),
            (plus.clone(), &minus - offset),
        ];
        let alike = placements.into_iter().find_map(|(left, right)| {
            let fits = |&sign: &Sign| {
                [&left, &right].iter().all(|side| self.interval(symbols, side).fits(width, sign))
            };
            let sign = Sign::BOTH.into_iter().find(fits)?;
            Some(Sides { left, right, strict, sign, clamps: false })
        });
        alike.or_else(|| {
            let (right, sign) = (minus - poly.constant_term(), Sign::Unsigned);
            let fits = self.interval(symbols, &plus).fits(width, sign)
                && self.interval(symbols, &right).fits(width, Sign::Signed);
            fits.then_some(Sides { left: plus, right, strict: false, sign, clamps: true })
        })
    }

    /// A comparison that implies `poly >= 0`, unless computing a side overflows. Each atom fits 64
    /// bits one way or the other, and each coefficient and constant fits as the sign says.
    pub(super) fn checked_sides(&self, symbols: &Symbols, poly: &Poly) -> Option<Sides> {
        let intervals = || poly.atoms().map(|atom| self.of_atom(symbols, atom));
        let (plus, minus, offset, strict) = separate(poly);
        let is_possible = self.machine.multiplies >= WIDE
            && poly.is_known()
            && intervals().all(|atom| Sign::BOTH.into_iter().any(|sign| atom.fits(64, sign)))
            && plus.terms().chain(minus.terms()).all(|(_, c)| c <= LARGEST_OFFSET)
            && -offset <= LARGEST_OFFSET;
        let sign =
            if intervals().all(|atom| atom.low >= 0) { Sign::Unsigned } else { Sign::Signed };
        let most = if plus == 0.into() { Interval::of_type(64, sign).high } else { LARGEST_OFFSET };
        let (left, right) = (plus + offset.clamp(0, most), minus - offset.min(0));
        is_possible.then_some(Sides { left, right, strict, sign, clamps: false })
    }

    fn can_multiply(&self, poly: &Poly, width: u32) -> bool {
        let is_shift = |(monomial, c): (Monomial, i128)| {
            monomial.degree() == 0 || monomial.degree() == 1 && as_shift(c.abs()).is_some()
        };
        width <= self.machine.multiplies || poly.terms().all(is_shift)
    }

    /// Whether `poly` can be computed with no guard to help, modulo the size of any type.
    pub fn can_compute(&self, symbols: &Symbols, poly: &Poly) -> bool {
        let is_stuck = &mut |id| match symbols.atom(id) {
            Atom::Leaf => false,
            Atom::Power(_) if self.machine.shifts < 64 => true,
            Atom::Wrapped(a, _) | Atom::Power(a) => !self.can_multiply(a, 64),
            Atom::Iteration | Atom::Travel => true,
            Atom::Max(a, b) => {
                [64, WIDE].iter().all(|&width| self.sides(symbols, &(a - b), width).is_none())
                    || !self.can_multiply(a, 64)
                    || !self.can_multiply(b, 64)
            }
            Atom::Quotient(a, b) => !self.can_divide(symbols, a, b),
        };
        poly.is_known() && self.can_multiply(poly, 64) && !symbols.contains(poly, is_stuck)
    }

    fn can_divide(&self, symbols: &Symbols, a: &Poly, b: &Poly) -> bool {
        let is_shift = b.as_constant().and_then(as_shift).is_some();
        let width = if is_shift { 64 } else { self.division_width() };
        let divisor = self.interval(symbols, b);
        width > 0
            && self.can_multiply(a, 64)
            && self.can_multiply(b, 64)
            && self.interval(symbols, a).high < 1 << width
            && Sign::BOTH.into_iter().any(|sign| divisor.fits(width, sign))
    }

    /// Whether a fitted guard has a limit that is there only to make its arithmetic fit.
    pub fn is_limited(&self, symbols: &Symbols, guard: &Guard) -> bool {
        guard.leaves().into_iter().any(|leaf| {
            matches!(*leaf, Guard::Within(atom, Interval { high, .. })
                if as_shift(high + 1) >= Some(self.fewest_bits) && high < self.of_atom(symbols, atom).high)
        })
    }

    /// The tests that these limits rely on.
    pub fn guard(&self) -> Guard {
        Guard::all(self.tested.iter().map(|(&atom, &interval)| Guard::Within(atom, interval)))
    }

    /// Adds limits until the atoms of `poly` can be computed in 64 bits. False if they cannot.
    pub fn make_computable(&mut self, symbols: &Symbols, poly: &Poly) -> bool {
        poly.is_known()
            && self.can_multiply(poly, 64)
            && poly.atoms().all(|id| {
                let atom = symbols.atom(id);
                atom.operands().all(|operand| self.make_computable(symbols, operand))
                    && match atom {
                        Atom::Iteration | Atom::Travel => false,
                        Atom::Power(_) => self.machine.shifts >= 64,
                        Atom::Max(a, b) => self.make_comparable(symbols, &(a - b)),
                        Atom::Quotient(a, b) if !self.can_divide(symbols, a, b) => {
                            self.shrink(symbols, a)
                                && self.shrink(symbols, b)
                                && self.can_divide(symbols, a, b)
                        }
                        _ => true,
                    }
            })
    }

    /// Adds limits until `poly >= 0` can be tested, or is plainly true.
    fn make_comparable(&mut self, symbols: &Symbols, poly: &Poly) -> bool {
        let settled = |limits: &Limits| {
            limits.sides(symbols, poly, 64).is_some() || limits.interval(symbols, poly).low >= 0
        };
        // A lone length or limit is spared where it can be: `usize::MAX` means "no limit".
        let others = poly.filter(|monomial, c| c != 1 || monomial.degree() != 1);
        settled(self)
            || self.shrink(symbols, &others) && settled(self)
            || self.shrink(symbols, poly) && settled(self)
    }

    /// Adds limits until each term of `poly` is small.
    fn shrink(&mut self, symbols: &Symbols, poly: &Poly) -> bool {
        poly.without_constant().terms().all(|(monomial, c)| self.shrink_term(symbols, monomial, c))
    }

    fn shrink_term(&mut self, symbols: &Symbols, monomial: Monomial, coefficient: i128) -> bool {
        let mut atoms: Vec<AtomId> = monomial.atoms().collect();
        atoms.sort_by_key(|&atom| self.of_atom(symbols, atom).bits());
        let mut room = TERM_BITS.saturating_sub(coefficient.unsigned_abs().ilog2());
        for (n, &atom) in atoms.iter().enumerate() {
            let (interval, share) = (self.of_atom(symbols, atom), room / (atoms.len() - n) as u32);
            if interval.bits() > share {
                // The test looks at the atom's own 64 bits.
                let whole = self.untested(symbols, atom);
                if share < self.fewest_bits
                    || !Sign::BOTH.into_iter().any(|sign| whole.fits(64, sign))
                {
                    let inner = symbols.atom(atom).operands().all(|p| self.shrink(symbols, p));
                    if !inner
                        || share < self.fewest_bits
                        || self.untested(symbols, atom).bits() > 63
                    {
                        return false;
                    }
                }
                // In 64 bits, a number just below 2^64 would pass for a small negative one.
                let low = if interval.low >= 0 { 0 } else { -(1 << share) };
                self.tested.insert(atom, Interval::new(low, (1 << share) - 1));
            }
            room -= self.of_atom(symbols, atom).bits().min(share);
        }
        true
    }

    /// A guard that implies `guard`, whose tests can all be evaluated in 64 bits.
    pub fn fit(&self, symbols: &Symbols, guard: Guard) -> Option<Guard> {
        let guard = guard.simplified(&|atom| self.of_atom(symbols, atom));
        if guard.is_contradictory(&|atom| self.of_atom(symbols, atom)) {
            return None;
        }
        // A bound on one leaf becomes a limit, which the other tests can then rely on.
        let parts = guard.into_parts().into_iter();
        let guard = Guard::all(parts.map(|part| self.as_limit(symbols, &part).unwrap_or(part)));
        let limits = self.under(&guard);
        let fitted = guard.map_tests(&mut |poly| limits.fit_test(symbols, poly))?;
        let fitted = fitted.factored(&|atom| *symbols.atom(atom) == Atom::Leaf);
        (!self.under(&fitted).are_unmet(symbols)).then(|| self.tidy(symbols, fitted))
    }

    fn as_limit(&self, symbols: &Symbols, guard: &Guard) -> Option<Guard> {
        let Guard::Test(poly) = guard else { return None };
        let (atom, wanted) = poly.as_bound()?;
        let whole = self.of_atom(symbols, atom);
        let is_limit =
            *symbols.atom(atom) == Atom::Leaf && wanted.meets(whole) && !wanted.contains(whole);
        is_limit.then(|| Guard::Within(atom, whole.meet(wanted)))
    }

    /// Drops the tests that a guard's own limits decide, within its options too.
    fn tidy(&self, symbols: &Symbols, guard: Guard) -> Guard {
        let limits = self.under(&guard);
        let parts = guard.into_parts().into_iter().map(|part| match part {
            Guard::Test(poly) if limits.interval(symbols, &poly).low >= 0 => Guard::TRUE,
            Guard::Within(atom, interval) if interval.contains(self.of_atom(symbols, atom)) => {
                Guard::TRUE
            }
            Guard::Any(options) => Guard::any(options.into_iter().map(|o| limits.tidy(symbols, o))),
            other => other,
        });
        Guard::all(parts).simplified(&|atom| limits.of_atom(symbols, atom))
    }

    fn fit_test(&self, symbols: &Symbols, poly: &Poly) -> Option<Guard> {
        let mut limits = self.clone();
        limits.make_computable(symbols, poly).then_some(())?;
        // A sum of signed and unsigned words is left to limits, which spare a length of `usize::MAX`.
        let is_plain = |(monomial, c): (Monomial, i128)| {
            monomial.degree() == 0
                || monomial.degree() == 1 && c.unsigned_abs() <= SMALL_COEFFICIENT
        };
        let is_checked =
            limits.checked_sides(symbols, poly).is_some_and(|Sides { sign, .. }| {
                poly.atoms().all(|atom| limits.of_atom(symbols, atom).fits(64, sign))
                    || !poly.terms().all(is_plain)
            });
        if !is_checked && !limits.make_comparable(symbols, poly) {
            return None;
        }
        let interval = limits.interval(symbols, poly);
        let test = (interval.low < 0).then(|| Guard::Test(poly.clone()));
        (interval.high >= 0).then(|| Guard::all([limits.guard()].into_iter().chain(test)))
    }
}
