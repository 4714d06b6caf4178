//! Sparing a guard its divisions.
//!
//! The last index of a loop with a run-time step is `start + b * q`, for a quotient `q` of `a` by
//! `b`. Since `b * q <= a`, a test of `a` is enough, and is usually true. It is not if the loop
//! reads ahead within its last step, so the test with the division stays as a second option.

use super::{Atom, AtomId, Guard, Poly, Symbols};

/// The same condition, in a form that is usually decided before any division by a variable.
pub fn dividing_last(symbols: &Symbols, guard: Guard) -> Guard {
    let divides =
        |poly: &Poly| symbols.contains(poly, &mut |atom| operands(symbols, atom).is_some());
    let (dear, mut parts): (Vec<_>, Vec<_>) =
        guard.into_parts().into_iter().partition(|part| part.tests().any(divides));
    let dear = Guard::all(dear);
    let cheap = dear.map_tests(&mut |test| {
        let mut needs = Vec::new();
        let test = test.atoms().fold(test.clone(), |test, q| without(symbols, test, q, &mut needs));
        needs.push(test);
        (!needs.iter().any(divides)).then(|| Guard::all(needs.into_iter().map(Guard::Test)))
    });
    parts.push(Guard::any(cheap.into_iter().chain([dear])));
    Guard::all(parts)
}

/// Those of a quotient by a variable.
fn operands(symbols: &Symbols, atom: AtomId) -> Option<(&Poly, &Poly)> {
    match symbols.atom(atom) {
        Atom::Quotient(a, b) if b.as_constant().is_none() => Some((a, b)),
        _ => None,
    }
}

/// A test that implies `test`, provided that none of `needs` is negative. Neither `q` nor `a` is ever
/// negative, so `b * q <= a` for any `b`. If `b` is positive, `b * q > a - b` too.
fn without(symbols: &Symbols, test: Poly, q: AtomId, needs: &mut Vec<Poly>) -> Poly {
    let (slope, rest) = test.split(q);
    match operands(symbols, q).and_then(|(a, b)| Some((a, b, slope.ratio_to(b)?))) {
        Some((a, _, ratio)) if ratio < 0 => rest + a * ratio,
        Some((a, b, ratio)) => {
            needs.push(b - 1);
            rest + (a - b + 1) * ratio
        }
        None => test,
    }
}
