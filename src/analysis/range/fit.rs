//! Evaluating true integers in 64 bits.
//!
//! A sum of products can be computed with wrapping arithmetic as long as its final value fits.
//! Where intervals do not show that, the guard first tests that the atoms are small, say below
//! 2^28 for two factors. Larger ones choose the checked loop, so overflow never picks the fast one.

use super::poly::Monomial;
use super::{Atom, AtomId, Guard, Interval, Model, Poly};
use crate::analysis::flow::LoopId;
use crate::llvm::{OrderedMap, Sign};

/// The bits that one term may fill, so that a sum of 32 cannot overflow.
const TERM_BITS: u32 = 57;
/// An atom is never limited to fewer bits than this: such a guard would seldom be true.
const FEWEST_BITS: u32 = 12;

/// `poly >= 0` as `left >= right`, or `left > right`, with both sides within a machine type.
pub struct Sides {
    pub left: Poly,
    pub right: Poly,
    pub strict: bool,
    pub sign: Sign,
}

/// The intervals that atoms can be relied on to lie in, when code before a loop computes them.
#[derive(Clone)]
pub struct Limits {
    scope: LoopId,
    /// The intervals that the guard tests.
    tested: OrderedMap<AtomId, Interval>,
}

impl Limits {
    pub fn before(scope: LoopId) -> Limits {
        Limits { scope, tested: OrderedMap::default() }
    }

    /// These limits, and those that hold wherever `guard` is true.
    pub fn under(&self, guard: &Guard) -> Limits {
        let mut limits = self.clone();
        let parts =
            if let Guard::All(parts) = guard { &parts[..] } else { std::slice::from_ref(guard) };
        for part in parts {
            if let Guard::Within(atom, interval) = *part {
                limits
                    .tested
                    .entry(atom)
                    .and_modify(|old| *old = old.meet(interval))
                    .or_insert(interval);
            }
        }
        limits
    }

    /// The interval of an atom before any test of it.
    pub fn untested(&self, model: &Model, id: AtomId) -> Interval {
        match *model.atom(id) {
            // Frozen poison can be anything, and so can a value computed before its loop.
            Atom::Read(value, sign)
                if model.context.flow.defines(self.scope, value) || !value.is_well_defined() =>
            {
                Interval::of_type(model.width(value).expect("a read has a width"), sign)
            }
            Atom::Read(..) | Atom::Start(_) | Atom::Iteration(_) | Atom::Travel(..) => {
                model.atom_interval(id)
            }
            ref atom => Model::derived_interval(atom, |poly| self.interval(model, poly)),
        }
    }

    pub fn of_atom(&self, model: &Model, id: AtomId) -> Interval {
        let interval = self.untested(model, id);
        self.tested.get(&id).map_or(interval, |&tested| tested.meet(interval))
    }

    pub fn interval(&self, model: &Model, poly: &Poly) -> Interval {
        poly.interval(|atom| self.of_atom(model, atom))
    }

    /// How to test `poly >= 0` in `width` bits.
    pub fn sides(&self, model: &Model, poly: &Poly, width: u32) -> Option<Sides> {
        let (variable, constant) = (poly.without_constant(), poly.constant_term());
        let (plus, minus) = (variable.filter(|_, c| c > 0), -variable.filter(|_, c| c < 0));
        let strict = constant < 0 && minus != Poly::from(0);
        let offset = constant + i128::from(strict);
        let placements = [(&plus + offset.max(0), &minus - offset.min(0)), (plus + offset, minus)];
        placements.into_iter().find_map(|(left, right)| {
            let fits = |&sign: &Sign| {
                [&left, &right].iter().all(|side| self.interval(model, side).fits(width, sign))
            };
            let sign = Sign::BOTH.into_iter().find(fits)?;
            Some(Sides { left, right, strict, sign })
        })
    }

    /// Whether every comparison and division inside `poly` can be done as it stands, the
    /// comparisons in `width` bits.
    pub fn can_compute(&self, model: &Model, poly: &Poly, width: u32) -> bool {
        let inside = |id| match model.atom(id) {
            Atom::Read(..) | Atom::Start(_) | Atom::Wrapped(..) | Atom::Power(_) => true,
            Atom::Iteration(_) | Atom::Travel(..) => false,
            Atom::Max(a, b) => self.sides(model, &(a - b), width).is_some(),
            Atom::Quotient(a, b) => self.can_divide(model, a, b),
        };
        poly.is_known()
            && poly.atoms().all(|id| {
                inside(id) && model.atom(id).operands().all(|p| self.can_compute(model, p, width))
            })
    }

    fn can_divide(&self, model: &Model, a: &Poly, b: &Poly) -> bool {
        let divisor = self.interval(model, b);
        self.interval(model, a).high <= u64::MAX.into()
            && Sign::BOTH.into_iter().any(|sign| divisor.fits(64, sign))
    }

    /// The tests that these limits rely on.
    pub fn guard(&self) -> Guard {
        Guard::all(self.tested.iter().map(|(&atom, &interval)| Guard::Within(atom, interval)))
    }

    /// Adds limits until the atoms of `poly` can be computed in 64 bits. False if they cannot.
    pub fn make_computable(&mut self, model: &Model, poly: &Poly) -> bool {
        poly.is_known()
            && poly.atoms().all(|id| {
                let atom = model.atom(id);
                atom.operands().all(|operand| self.make_computable(model, operand))
                    && match atom {
                        Atom::Iteration(_) | Atom::Travel(..) => false,
                        Atom::Max(a, b) => self.make_comparable(model, &(a - b)),
                        Atom::Quotient(a, b) if !self.can_divide(model, a, b) => {
                            self.shrink(model, a)
                                && self.shrink(model, b)
                                && self.can_divide(model, a, b)
                        }
                        _ => true,
                    }
            })
    }

    /// Adds limits until `poly >= 0` can be tested, or is plainly true.
    fn make_comparable(&mut self, model: &Model, poly: &Poly) -> bool {
        let settled = |limits: &Limits| {
            limits.sides(model, poly, 64).is_some() || limits.interval(model, poly).low >= 0
        };
        // A lone length or limit is spared where it can be: `usize::MAX` means "no limit".
        let others = poly.filter(|monomial, c| c != 1 || monomial.degree() != 1);
        settled(self)
            || self.shrink(model, &others) && settled(self)
            || self.shrink(model, poly) && settled(self)
    }

    /// Adds limits until each term of `poly` is small.
    pub fn shrink(&mut self, model: &Model, poly: &Poly) -> bool {
        poly.without_constant().terms().all(|(monomial, c)| self.shrink_term(model, monomial, c))
    }

    fn shrink_term(&mut self, model: &Model, monomial: Monomial, coefficient: i128) -> bool {
        let mut atoms: Vec<AtomId> = monomial.atoms().collect();
        atoms.sort_by_key(|&atom| self.of_atom(model, atom).bits());
        let mut room = TERM_BITS.saturating_sub(coefficient.unsigned_abs().ilog2());
        for (n, &atom) in atoms.iter().enumerate() {
            let (interval, share) = (self.of_atom(model, atom), room / (atoms.len() - n) as u32);
            if interval.bits() > share {
                // The test looks at the atom's own 64 bits.
                let whole = self.untested(model, atom);
                if share < FEWEST_BITS || !Sign::BOTH.into_iter().any(|sign| whole.fits(64, sign)) {
                    let inner = model.atom(atom).operands().all(|p| self.shrink(model, p));
                    if !inner || share < FEWEST_BITS || self.untested(model, atom).bits() > 63 {
                        return false;
                    }
                }
                // In 64 bits, a number just below 2^64 would pass for a small negative one.
                let natural =
                    model.atom_interval(atom).low >= 0 || self.untested(model, atom).low >= 0;
                let low = if natural { 0 } else { -(1 << share) };
                self.tested.insert(atom, Interval::new(low, (1 << share) - 1));
            }
            room -= self.of_atom(model, atom).bits().min(share);
        }
        true
    }

    /// A guard that implies `guard`, whose tests can all be evaluated in 64 bits.
    pub fn fit(&self, model: &Model, guard: Guard) -> Option<Guard> {
        let guard = guard.simplified(&|atom| self.of_atom(model, atom));
        if guard.is_contradictory(&|atom| model.atom_interval(atom)) {
            return None;
        }
        let fitted = guard.map_tests(&mut |poly| self.fit_test(model, poly))?;
        Some(self.tidy(model, fitted))
    }

    /// Drops the tests that a guard's own limits decide, within its options too.
    fn tidy(&self, model: &Model, guard: Guard) -> Guard {
        let limits = self.under(&guard);
        let parts = guard.into_parts().into_iter().map(|part| match part {
            Guard::Test(poly) if limits.interval(model, &poly).low >= 0 => Guard::TRUE,
            Guard::Within(atom, interval) if interval.contains(self.of_atom(model, atom)) => {
                Guard::TRUE
            }
            Guard::Any(options) => Guard::any(options.into_iter().map(|o| limits.tidy(model, o))),
            other => other,
        });
        Guard::all(parts).simplified(&|atom| limits.of_atom(model, atom))
    }

    fn fit_test(&self, model: &Model, poly: &Poly) -> Option<Guard> {
        let mut limits = Limits::before(self.scope);
        if !limits.make_computable(model, poly) || !limits.make_comparable(model, poly) {
            return None;
        }
        let interval = limits.interval(model, poly);
        let test = (interval.low < 0).then(|| Guard::Test(poly.clone()));
        (interval.high >= 0).then(|| Guard::all([limits.guard()].into_iter().chain(test)))
    }
}
