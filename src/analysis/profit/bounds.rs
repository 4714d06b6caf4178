//! Which bounds are worth building a guard on: those that leave it true in a run that does not fail.

use super::thresholds::{FAR_FETCHED, FEWEST_SUMMED, LARGEST_LIKELY_STEP, SMALL_RANGE};
use crate::arith::{Advice, Extreme, Guard, Origin, Outlook, Poly};

/// Whether a guard has a test in which the end of a type has become a factor, with nothing to
/// balance it. It is then true only if the other factor is next to 0.
pub fn is_far_fetched(guard: &Guard) -> bool {
    let is_lopsided = |test: &Poly| {
        let variable = test.without_constant();
        let debt = variable.terms().map(|(_, c)| c.saturating_neg()).max().unwrap_or(0);
        debt >= FAR_FETCHED
            && test.constant_term() / 4 < debt
            && variable.terms().all(|(_, c)| c <= SMALL_RANGE as i128)
    };
    guard.parts().iter().any(|part| matches!(part, Guard::Test(test) if is_lopsided(test)))
}

#[derive(Clone, Copy, Default)]
pub struct Bounds {
    /// Whether a guard may build on another check. One for a check would then compare two unrelated
    /// lengths, but one for an overlap is about the addresses that those checks admit.
    pub trusts_checks: bool,
    /// Whether a guard may rest on the types of data where they leave ample room, as in a sum of bytes.
    pub trusts_types: bool,
}

impl Advice for Bounds {
    fn on_fact(&self, origin: Origin, splits: bool, room: i128) -> Option<Outlook> {
        let largest =
            LARGEST_LIKELY_STEP.max(if self.trusts_types { room / FEWEST_SUMMED } else { 0 });
        match origin {
            Origin::ExitTest => None,
            Origin::Check => self.trusts_checks.then_some(Outlook::Firm),
            // Few loops take their extreme step every time, and none does if only a type bounds it.
            Origin::Step { size: Some(size), .. } if size.abs() > largest => None,
            // Where a loop is split, a bound that is too wide costs only a part of its iterations.
            Origin::Step { is_usual: false, .. } if !splits => Some(Outlook::Hopeful),
            _ => Some(Outlook::Firm),
        }
    }

    fn on_extreme(&self, extreme: Extreme) -> Option<Outlook> {
        let Extreme { bound, is_least, is_only_positive_term, swing, room, is_fraction } = extreme;
        let widest = if self.trusts_types { 2 * SMALL_RANGE } else { SMALL_RANGE };
        // A length that varies is no help at its least: that would ask for a negative index.
        if is_least && is_only_positive_term {
            return None;
        } else if self.trusts_types
            && (swing < room / FEWEST_SUMMED || is_fraction && !is_least && bound > widest as i128)
        {
            return Some(Outlook::Firm);
        } else if bound.unsigned_abs() > widest {
            return None;
        }
        // That a count or an unsigned number may be 0 is no far-fetched bound.
        Some(if is_least && bound == 0 { Outlook::Firm } else { Outlook::Hopeful })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Sign, Symbols};

    #[test]
    fn only_an_unbalanced_factor_is_far_fetched() {
        let mut symbols = Symbols::default();
        let [a, b] = [(); 2].map(|()| Poly::from(symbols.leaf(32, Sign::Signed, 0)));
        let is = |test: Poly| is_far_fetched(&Guard::Test(test));
        assert!(is(&b - &a * (1 << 31) + (1 << 31)));
        // A position in fixed point, and a product that has to fit 64 bits.
        assert!(!is(&b * (1 << 32) - &a * (3 << 31)));
        assert!(!is(-&a * (1 << 32) + i128::from(i64::MAX)));
    }
}
