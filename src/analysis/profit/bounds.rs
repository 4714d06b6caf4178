//! Which bounds are worth building a guard on: those that leave it true in a run that does not fail.

use super::thresholds::{LARGEST_LIKELY_STEP, SMALL_RANGE};
use crate::arith::{Advice, Extreme, Origin, Outlook};

#[derive(Clone, Copy, Default)]
pub struct Bounds {
    /// Whether a guard may build on another check. One for a check would then compare two unrelated
    /// lengths, but one for an overlap is about the addresses that those checks admit.
    pub trusts_checks: bool,
}

impl Advice for Bounds {
    fn on_fact(&self, origin: Origin, splits: bool) -> Option<Outlook> {
        match origin {
            Origin::ExitTest => None,
            Origin::Check => self.trusts_checks.then_some(Outlook::Firm),
            // Few loops take their extreme step every time, and none does if only a type bounds it.
            Origin::Step { size: Some(size), .. } if size.abs() > LARGEST_LIKELY_STEP => None,
            // Where a loop is split, a bound that is too wide costs only a part of its iterations.
            Origin::Step { is_usual: false, .. } if !splits => Some(Outlook::Hopeful),
            _ => Some(Outlook::Firm),
        }
    }

    fn on_extreme(
        &self,
        Extreme { bound, is_least, is_only_positive_term }: Extreme,
    ) -> Option<Outlook> {
        // A length that varies is no help at its least: that would ask for a negative index.
        if is_least && is_only_positive_term || bound.unsigned_abs() > SMALL_RANGE {
            return None;
        }
        // That a count or an unsigned number may be 0 is no far-fetched bound.
        Some(if is_least && bound == 0 { Outlook::Firm } else { Outlook::Hopeful })
    }
}
