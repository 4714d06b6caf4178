//! Whether a second copy of a loop repays its guard and its size.

use super::thresholds::{GUARD_MARGIN, NESTED_BONUS, SEARCH_PENALTY, VECTOR_BONUS};
use super::work;
use crate::analysis::flow::Loop;
use crate::analysis::range::Model;
use crate::arith::Guard;
use crate::llvm::Function;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Objection {
    TooLarge,
    OptimisingForSize,
    Cold,
    /// The guard costs about what the copy saves.
    ShortLoop,
    SmallGain,
}

/// The largest nest that a pass copies.
#[derive(Clone, Copy)]
pub struct Cap {
    pub instructions: usize,
    pub levels: usize,
}

/// What speaks against any copy of a loop, whatever it would save.
pub fn objection(
    function: &Function,
    l: &Loop,
    cap: Option<Cap>,
    forced: bool,
) -> Option<Objection> {
    let exceeds = |cap: Cap| l.height > cap.levels || work::own(l).nth(cap.instructions).is_some();
    if cap.is_some_and(exceeds) {
        Some(Objection::TooLarge)
    } else if function.optimises_for_size() {
        Some(Objection::OptimisingForSize)
    } else {
        (!forced && work::is_cold(function, l)).then_some(Objection::Cold)
    }
}

/// What a copy saves each time its loop is entered.
#[derive(Clone, Copy)]
pub struct Saving {
    pub work: f64,
    /// Whether an innermost loop loses all that kept it from the vectorizer.
    pub vectorizes: bool,
    pub is_nested: bool,
}

impl Saving {
    pub fn worth(self) -> f64 {
        self.work * if self.vectorizes { VECTOR_BONUS } else { 1.0 }
    }

    /// Whether it repays `guard`, and is at least `least_gain` percent of the loop's work.
    pub fn weigh(
        self,
        model: &mut Model,
        l: &Loop,
        guard: &Guard,
        least_gain: f64,
    ) -> Result<(), Objection> {
        let saved = self.worth();
        if saved > 0.0 && saved <= GUARD_MARGIN * work::of_guard(model.symbols(), guard) {
            return Err(Objection::ShortLoop);
        }
        let bonus = if self.is_nested { NESTED_BONUS } else { 1.0 };
        let penalty = if work::leaves_early(model, l) { SEARCH_PENALTY } else { 1.0 };
        let gain = 100.0 * saved * bonus / work::of_loop(model, l);
        (saved > 0.0 && gain >= least_gain * penalty).then_some(()).ok_or(Objection::SmallGain)
    }
}
