//! Dividing a number of two words by one word, with no operation wider than a word.
//!
//! It is long division with two digits of half a word each: Knuth, "The Art of Computer
//! Programming", 4.3.1, algorithm D, without branches.

use super::{Emitter, Operation, Sign};

/// `floor(high * 2^width / divisor)`, for an even width and `high < divisor`. `zeros` is the number
/// of the divisor's leading zeros.
pub fn long_division<E: Emitter>(
    emitter: &mut E,
    [high, divisor, zeros]: [E::Value; 3],
    width: u32,
) -> E::Value {
    use Operation::*;
    let [half, mask] = [width as i128 / 2, (1 << (width / 2)) - 1];
    let [half, mask] = [half, mask].map(|number| emitter.constant(number, width));
    let divisor = emitter.apply(ShiftLeft, divisor, zeros);
    let top = emitter.apply(ShiftRight, divisor, half);
    let bottom = emitter.apply(And, divisor, mask);

    // With the divisor's highest bit set, the estimate from its top half is at most 2 too large.
    let digit = |emitter: &mut E, rest| {
        let estimate = emitter.apply(Divide, rest, top);
        let used = emitter.apply(Mul, estimate, top);
        let left = emitter.apply(Sub, rest, used);
        let left = emitter.apply(ShiftLeft, left, half);
        let owed = emitter.apply(Mul, estimate, bottom);
        let debt = emitter.apply(Sub, owed, left);
        let once = emitter.apply(Greater(Sign::Unsigned), owed, left);
        let again = emitter.apply(Greater(Sign::Unsigned), debt, divisor);
        let twice = emitter.apply(And, once, again);
        [once, twice].into_iter().fold(estimate, |digit, excess| {
            let excess = emitter.resize(excess, width, Sign::Unsigned);
            emitter.apply(Sub, digit, excess)
        })
    };
    let rest = emitter.apply(ShiftLeft, high, zeros);
    let first = digit(emitter, rest);
    let (rest, used) = (emitter.apply(ShiftLeft, rest, half), emitter.apply(Mul, first, divisor));
    let rest = emitter.apply(Sub, rest, used);
    let second = digit(emitter, rest);
    let first = emitter.apply(ShiftLeft, first, half);
    emitter.apply(Add, first, second)
}
