//! From polynomials and guards to operations on machine integers. None of them can trap.

use super::fit::{Sides, WIDE, as_shift};
use super::{Atom, AtomId, Guard, Interval, Limits, Poly, Sign, Symbols};
use crate::tables::Map;

const WORD: u32 = 64;

/// On two integers of one width. All wrap. No divisor is 0, and no shift reaches the width.
#[derive(Clone, Copy)]
pub enum Operation {
    Add,
    Sub,
    Mul,
    And,
    Or,
    ShiftLeft,
    ShiftRight,
    Divide,
    Max(Sign),
    /// These two give one bit.
    Greater(Sign),
    AtLeast(Sign),
}

/// Something that computes, or writes the code that will.
pub trait Emitter {
    type Value: Copy;

    fn constant(&mut self, number: i128, width: u32) -> Self::Value;
    /// An atom that is not computed from others, modulo `2^width`.
    fn leaf(&mut self, atom: AtomId, width: u32) -> Self::Value;
    fn apply(&mut self, operation: Operation, a: Self::Value, b: Self::Value) -> Self::Value;
    /// Adds or multiplies. Returns the result, and one bit: whether that is the true one.
    fn checked(
        &mut self,
        operation: Operation,
        sign: Sign,
        operands: [Self::Value; 2],
    ) -> [Self::Value; 2];
    fn select(&mut self, bit: Self::Value, a: Self::Value, b: Self::Value) -> Self::Value;
    fn not(&mut self, bit: Self::Value) -> Self::Value;
    fn resize(&mut self, value: Self::Value, width: u32, sign: Sign) -> Self::Value;
}

/// What has been emitted, and the limits that it relies on.
#[derive(Clone)]
struct Emitted<V> {
    limits: Limits,
    /// Whether no values meet them. Nothing then has to be right, and nothing has been made to fit.
    is_void: bool,
    atoms: Map<AtomId, V>,
    polys: Map<(Poly, u32), V>,
    comparisons: Map<Poly, V>,
    /// These are right provided that all conditions so far are true.
    checked: Map<(Poly, Sign), V>,
}

pub struct Lowering<'s, E: Emitter> {
    pub emitter: E,
    symbols: &'s Symbols,
    done: Emitted<E::Value>,
}

/// The last operation of a sum of products, and its operands. `None` for a lone atom. Constants and
/// coefficients come last, so that polynomials which differ only in them share the rest.
fn halves(poly: &Poly) -> Option<(Operation, Poly, Poly)> {
    let (monomial, c) = poly.terms().next()?;
    let rest = poly.filter(|other, _| other != monomial);
    if rest != 0.into() {
        return Some((Operation::Add, rest, poly.filter(|other, _| other == monomial)));
    } else if c != 1 {
        return Some((Operation::Mul, poly.divided_by(c)?, c.into()));
    }
    let factor = monomial.atoms().next().filter(|_| monomial.degree() > 1)?;
    Some((Operation::Mul, poly.split(factor).0, factor.into()))
}

impl<'s, E: Emitter> Lowering<'s, E> {
    pub fn new(emitter: E, symbols: &'s Symbols, limits: Limits) -> Self {
        let (atoms, polys, comparisons, checked) = Default::default();
        let done = Emitted { limits, is_void: false, atoms, polys, comparisons, checked };
        Lowering { emitter, symbols, done }
    }

    fn interval(&self, poly: &Poly) -> Interval {
        self.done.limits.interval(self.symbols, poly)
    }

    fn with(&mut self, operation: Operation, a: E::Value, number: i128, width: u32) -> E::Value {
        let b = self.emitter.constant(number, width);
        self.emitter.apply(operation, a, b)
    }

    /// The polynomial modulo `2^width`. The limits have to have been made to compute it.
    pub fn poly(&mut self, poly: &Poly, width: u32) -> E::Value {
        assert!(poly.is_known());
        if self.done.is_void {
            return self.emitter.constant(0, width);
        } else if let Some(&known) = self.done.polys.get(&(poly.clone(), width)) {
            return known;
        }
        let sum = if let Some(number) = poly.as_constant() {
            self.emitter.constant(number, width)
        } else if poly.constant_term() != 0 {
            let variable = self.poly(&poly.without_constant(), width);
            self.with(Operation::Add, variable, poly.constant_term(), width)
        } else {
            let mut terms: Vec<_> = poly.terms().collect();
            terms.sort_by_key(|&(_, c)| c < 0);
            let zero = self.emitter.constant(0, width);
            terms.into_iter().fold(zero, |sum, (monomial, c)| {
                let factors: Vec<_> = monomial.atoms().map(|atom| self.atom(atom, width)).collect();
                let times = |a, b| self.emitter.apply(Operation::Mul, a, b);
                let product = factors.into_iter().reduce(times).expect("it is no constant");
                let term = self.with(Operation::Mul, product, c.abs(), width);
                self.emitter.apply(if c < 0 { Operation::Sub } else { Operation::Add }, sum, term)
            })
        };
        self.done.polys.insert((poly.clone(), width), sum);
        sum
    }

    fn atom(&mut self, id: AtomId, width: u32) -> E::Value {
        let (value, sign) = match self.symbols.atom(id) {
            Atom::Leaf => return self.emitter.leaf(id, width),
            Atom::Max(a, b) if self.interval(&(a - b)).low >= 0 => return self.poly(a, width),
            Atom::Max(a, b) => {
                let fits = |&sign: &Sign| [a, b].iter().all(|p| self.interval(p).fits(WORD, sign));
                let Some(sign) = Sign::BOTH.into_iter().find(fits) else {
                    let first = self.comparison(&(a - b));
                    let [a, b] = [a, b].map(|poly| self.poly(poly, width));
                    return self.emitter.select(first, a, b);
                };
                let greater = |this: &mut Self| {
                    let [a, b] = [a, b].map(|poly| this.poly(poly, WORD));
                    this.emitter.apply(Operation::Max(sign), a, b)
                };
                (self.once(id, greater), sign)
            }
            Atom::Wrapped(a, bits) => {
                let whole = self.poly(a, WORD);
                (self.with(Operation::And, whole, (1 << bits) - 1, WORD), Sign::Unsigned)
            }
            Atom::Power(a) => {
                let (whole, one) = (self.poly(a, WORD), self.emitter.constant(1, WORD));
                let amount = self.with(Operation::And, whole, 63, WORD);
                (self.emitter.apply(Operation::ShiftLeft, one, amount), Sign::Unsigned)
            }
            Atom::Quotient(a, b) => (self.once(id, |this| this.quotient(a, b)), Sign::Unsigned),
            Atom::Iteration | Atom::Travel => panic!("an iteration is not invariant"),
        };
        self.emitter.resize(value, width, sign)
    }

    /// The bits of an atom, which `make` computes the first time.
    fn once(&mut self, id: AtomId, make: impl FnOnce(&mut Self) -> E::Value) -> E::Value {
        let value = self.done.atoms.get(&id).copied().unwrap_or_else(|| make(self));
        self.done.atoms.insert(id, value);
        value
    }

    fn quotient(&mut self, a: &Poly, b: &Poly) -> E::Value {
        if let Some(shift) = b.as_constant().and_then(as_shift) {
            let dividend = self.poly(a, WORD);
            return self.with(Operation::ShiftRight, dividend, shift.into(), WORD);
        }
        let width = self.done.limits.division_width();
        let (dividend, mut divisor) = (self.poly(a, width), self.poly(b, width));
        if b.as_constant().is_none_or(|divisor| divisor < 1) {
            // Whatever the limits say, the division must not trap.
            let sign = if self.interval(b).low < 0 { Sign::Signed } else { Sign::Unsigned };
            divisor = self.with(Operation::Max(sign), divisor, 1, width);
        }
        self.emitter.apply(Operation::Divide, dividend, divisor)
    }

    /// Whether `poly` is not negative. Both its sides have to fit some width.
    fn comparison(&mut self, poly: &Poly) -> E::Value {
        if self.interval(poly).low >= 0 {
            return self.emitter.constant(1, 1);
        } else if let Some(&known) = self.done.comparisons.get(poly) {
            return known;
        }
        let fitting = |width| Some((width, self.done.limits.sides(self.symbols, poly, width)?));
        let (width, sides) =
            fitting(WORD).or_else(|| fitting(WIDE)).expect("tests are made to fit");
        let (left, mut right) = (self.poly(&sides.left, width), self.poly(&sides.right, width));
        if sides.clamps {
            right = self.with(Operation::Max(Sign::Signed), right, 0, width);
        }
        let value = self.compare(&sides, left, right);
        self.done.comparisons.insert(poly.clone(), value);
        value
    }

    fn compare(&mut self, sides: &Sides, left: E::Value, right: E::Value) -> E::Value {
        let order = if sides.strict { Operation::Greater } else { Operation::AtLeast };
        self.emitter.apply(order(sides.sign), left, right)
    }

    /// A side of [`Limits::checked_sides`], which is right if all that this adds to `fits` is true.
    fn checked(&mut self, poly: &Poly, sign: Sign, fits: &mut Vec<E::Value>) -> E::Value {
        if self.interval(poly).fits(WORD, sign) {
            return self.poly(poly, WORD);
        } else if let Some(&known) = self.done.checked.get(&(poly.clone(), sign)) {
            return known;
        }
        let [value, is_right] = match halves(poly) {
            Some((operation, a, b)) => {
                let operands = [a, b].map(|half| self.checked(&half, sign, fits));
                self.emitter.checked(operation, sign, operands)
            }
            // An unsigned atom among signed ones.
            None => {
                let value = self.poly(poly, WORD);
                [value, self.with(Operation::AtLeast(Sign::Signed), value, 0, WORD)]
            }
        };
        fits.push(is_right);
        self.done.checked.insert((poly.clone(), sign), value);
        value
    }

    fn test(&mut self, poly: &Poly) -> Vec<E::Value> {
        let limits = &self.done.limits;
        let is_plain =
            self.interval(poly).low >= 0 || limits.sides(self.symbols, poly, WORD).is_some();
        let Some(sides) = limits.checked_sides(self.symbols, poly).filter(|_| !is_plain) else {
            return vec![self.comparison(poly)];
        };
        let mut bits = Vec::new();
        let [left, right] =
            [&sides.left, &sides.right].map(|p| self.checked(p, sides.sign, &mut bits));
        bits.push(self.compare(&sides, left, right));
        bits
    }

    fn within(&mut self, atom: AtomId, interval: Interval) -> E::Value {
        let (value, whole) =
            (self.poly(&atom.into(), WORD), self.done.limits.untested(self.symbols, atom));
        if *self.symbols.atom(atom) == Atom::Leaf && whole.contains(interval) {
            let at_least =
                Operation::AtLeast(if whole.low < 0 { Sign::Signed } else { Sign::Unsigned });
            if interval.high == whole.high {
                return self.with(at_least, value, interval.low, WORD);
            } else if interval.low == whole.low {
                let high = self.emitter.constant(interval.high, WORD);
                return self.emitter.apply(at_least, high, value);
            }
        }
        let offset = self.with(Operation::Sub, value, interval.low, WORD);
        let size = self.emitter.constant(interval.high - interval.low + 1, WORD);
        self.emitter.apply(Operation::Greater(Sign::Unsigned), size, offset)
    }

    /// Lets what is lowered from now on rely on the limits of a guard that [`Limits::fit`] gave. It
    /// is then meaningful only where the whole guard is true.
    pub fn rely_on(&mut self, guard: &Guard) {
        self.done.limits = self.done.limits.under(guard);
        self.done.is_void = self.done.limits.are_unmet(self.symbols);
    }

    /// Evaluates such a guard, or a part of one that is relied on, as bits that all have to be true.
    /// They come in the order in which they were made.
    pub fn conditions(&mut self, guard: &Guard) -> Vec<E::Value> {
        self.rely_on(guard);
        match guard {
            _ if self.done.is_void => vec![self.emitter.constant(0, 1)],
            Guard::Test(poly) => self.test(poly),
            Guard::Within(atom, interval) => vec![self.within(*atom, *interval)],
            Guard::Holds(bit) => {
                let value = self.emitter.leaf(bit.atom, 1);
                vec![if bit.is { value } else { self.emitter.not(value) }]
            }
            Guard::All(parts) => parts.iter().flat_map(|part| self.conditions(part)).collect(),
            Guard::Any(options) => {
                vec![options.iter().fold(self.emitter.constant(0, 1), |any, one| {
                    let option = self.option(one);
                    self.emitter.apply(Operation::Or, any, option)
                })]
            }
        }
    }

    /// One option of an [`Guard::Any`]. What it computes, under limits of its own, is not used again.
    pub fn option(&mut self, option: &Guard) -> E::Value {
        let (before, bit) = (self.done.clone(), self.guard(option));
        self.done = before;
        bit
    }

    /// [`Lowering::conditions`], as one bit.
    pub fn guard(&mut self, guard: &Guard) -> E::Value {
        let (bits, all) = (self.conditions(guard), self.emitter.constant(1, 1));
        bits.into_iter().fold(all, |all, bit| self.emitter.apply(Operation::And, all, bit))
    }
}
