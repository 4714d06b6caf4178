//! One bound on magnitudes in the place of many tests for overflow.
//!
//! Let `|x|'` be `max(|x|, 1)`. A test `C + sum(c * m) >= 0` holds if no product `m` exceeds
//! `C / sum(|c|)` in magnitude, and a product is at most that of the `|x|'` of any product that it
//! divides. So only the largest products need a test, whatever the signs of their factors.

use super::poly::Monomial;
use super::{AtomId, Guard, Limits, Poly, Symbols};

/// A guard that implies `guard`. It replaces the tests of products that leave each a bound of at
/// least `least_bound`.
pub fn by_magnitudes(
    symbols: &mut Symbols,
    limits: &Limits,
    guard: Guard,
    least_bound: i128,
) -> Guard {
    let (mut parts, mut bounds) = (Vec::new(), Vec::<(Monomial, i128)>::new());
    for part in guard.into_parts() {
        let found =
            if let Guard::Test(poly) = &part { products(symbols, limits, poly) } else { None };
        match found.filter(|&(_, bound)| bound >= least_bound) {
            Some((products, bound)) => bounds.extend(products.into_iter().map(|m| (m, bound))),
            None => parts.push(part),
        }
    }
    bounds.sort_by_key(|&(monomial, _)| std::cmp::Reverse(monomial.degree()));
    let mut largest = Vec::<(Monomial, i128)>::new();
    for (monomial, bound) in bounds {
        match largest.iter_mut().find(|(other, _)| monomial.divides(*other)) {
            Some((_, least)) => *least = bound.min(*least),
            None => largest.push((monomial, bound)),
        }
    }
    for (monomial, bound) in largest {
        let sizes = monomial.atoms().map(|atom| magnitude(symbols, limits, atom));
        parts.push(Guard::Test(-sizes.fold(Poly::from(1), |product, size| product * size) + bound));
    }
    Guard::all(parts)
}

/// The products that may make a test fail, and a bound on them all under which it holds. `None` if
/// it multiplies no two atoms.
fn products(symbols: &Symbols, limits: &Limits, test: &Poly) -> Option<(Vec<Monomial>, i128)> {
    let may_harm = |monomial: Monomial, _| {
        let term = test.filter(|other, _| other == monomial);
        monomial.degree() > 0 && limits.interval(symbols, &term).low < 0
    };
    let harmful = test.filter(may_harm);
    harmful.terms().any(|(monomial, _)| monomial.degree() > 1).then_some(())?;
    let weight: i128 = harmful.terms().map(|(_, c)| c.abs()).sum();
    Some((harmful.terms().map(|term| term.0).collect(), test.constant_term().div_euclid(weight)))
}

fn magnitude(symbols: &mut Symbols, limits: &Limits, atom: AtomId) -> Poly {
    let (x, low) = (Poly::from(atom), limits.of_atom(symbols, atom).low);
    let size = if low < 0 { symbols.max(x.clone(), -x) } else { x };
    if low < 1 { symbols.max(size, 1.into()) } else { size }
}
