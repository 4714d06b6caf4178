//! Evaluating a fact exactly, in integers as wide as it takes. That is slow, and relies on nothing.

use super::{Atom, Emitter, Fact, Operation, Poly, Sign, Symbols};

/// The bits, the sign's included, that hold a polynomial and all that it is computed from. An
/// iteration is taken to fit 64, and a travel 112: no loop runs long enough to pass them.
fn bits(symbols: &Symbols, poly: &Poly) -> u32 {
    let of_atom = |id| match symbols.atom(id) {
        Atom::Leaf => symbols.total(id).interval.bits() + 1,
        Atom::Travel => 112,
        atom => atom.operands().map(|operand| bits(symbols, operand)).fold(65, u32::max),
    };
    let terms = poly.terms().map(|(monomial, c)| {
        monomial.atoms().map(of_atom).sum::<u32>() + c.unsigned_abs().ilog2() + 2
    });
    terms.max().unwrap_or(1) + poly.terms().count().max(1).ilog2() + 1
}

fn value<E: Emitter>(emitter: &mut E, symbols: &Symbols, poly: &Poly, width: u32) -> E::Value {
    use Operation::*;
    let mut sum = emitter.constant(0, width);
    for (monomial, c) in poly.terms() {
        let mut term = emitter.constant(c, width);
        for id in monomial.atoms() {
            let mut with = |poly, operation, number| {
                let (a, b) =
                    (value(emitter, symbols, poly, width), emitter.constant(number, width));
                emitter.apply(operation, a, b)
            };
            let factor = match symbols.atom(id) {
                Atom::Leaf | Atom::Iteration | Atom::Travel => emitter.leaf(id, width),
                Atom::Max(a, b) => {
                    let [a, b] = [a, b].map(|poly| value(emitter, symbols, poly, width));
                    emitter.apply(Max(Sign::Signed), a, b)
                }
                Atom::Quotient(a, b) => {
                    let (b, a) = (with(b, Max(Sign::Signed), 1), value(emitter, symbols, a, width));
                    emitter.apply(Divide, a, b)
                }
                Atom::Wrapped(a, bits) => with(a, And, (1 << bits) - 1),
                Atom::Power(a) => {
                    let (amount, one) = (with(a, And, 63), emitter.constant(1, width));
                    emitter.apply(ShiftLeft, one, amount)
                }
            };
            term = emitter.apply(Mul, factor, term);
        }
        sum = emitter.apply(Add, sum, term);
    }
    sum
}

/// One bit: whether the fact is true. All its polynomials have to be known.
pub fn evaluate<E: Emitter>(emitter: &mut E, symbols: &Symbols, fact: &Fact) -> E::Value {
    let is_natural = |emitter: &mut E, poly| {
        let width = bits(symbols, poly).next_multiple_of(64);
        let (number, zero) = (value(emitter, symbols, poly, width), emitter.constant(0, width));
        emitter.apply(Operation::AtLeast(Sign::Signed), number, zero)
    };
    fact.needs.iter().fold(is_natural(emitter, &fact.poly), |holds, need| {
        let is_met = is_natural(emitter, need);
        let is_excused = emitter.not(is_met);
        emitter.apply(Operation::Or, holds, is_excused)
    })
}
