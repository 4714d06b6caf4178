//! Trip counts: the first iteration in which a loop's test fails.
//!
//! A check may fail before the test has run at all, and the test's operands may then be poison. So
//! a count is worked out at two places. Its formula and its needs matter only if the test runs. That
//! it is not negative has to hold in iteration 0 regardless, and is proved where the loop is
//! entered, or else made so by a clamp.

use super::{AtomId, Interval, Poly, Symbols};

/// What is known of a loop's invariants.
pub trait Entry {
    fn symbols(&mut self) -> &mut Symbols;
    /// Whether `goal` is never negative when the loop is entered.
    fn proves(&mut self, goal: &Poly) -> bool;
    /// The same, if the test ever runs.
    fn proves_if_tested(&mut self, goal: &Poly) -> bool;
    fn interval_if_tested(&mut self, poly: &Poly) -> Interval;
}

/// What a test looks at: a polynomial that is right while none of `wraps` is negative.
pub struct Tested {
    pub poly: Poly,
    pub wraps: Vec<Poly>,
}

pub struct Count {
    /// Invariant, and never negative once the loop is entered.
    pub count: Poly,
    /// Invariants that must not be negative for `count` to be right.
    pub needs: Vec<Poly>,
}

/// The loop goes on while `room - step*k >= 0`. With `step >= 1`, that first fails at
/// `k = max(0, room + step) / step`.
pub fn ordered(entry: &mut impl Entry, k: AtomId, room: Tested) -> Option<Count> {
    let (slope, start) = entry.symbols().linear(&room.poly, k)?;
    let step = -slope;
    if entry.interval_if_tested(&step).high < 1 {
        return None;
    }
    let mut distance = start + &step;
    if !entry.proves(&distance) {
        distance = entry.symbols().max(distance, 0.into());
    }
    let count = entry.symbols().quotient(distance, step.clone());
    finish(entry, k, Count { count, needs: vec![step - 1] }, &room.wraps)
}

/// The loop goes on while `distance - step*k` is not 0 modulo `2^width`. If `step` divides
/// `distance mod 2^width`, it first is at their quotient, however the operands wrap.
///
/// The `differences` are all congruent. One of them may be what the tests before the loop speak of,
/// and so be known to need no reduction.
pub fn unequal(
    entry: &mut impl Entry,
    k: AtomId,
    width: u32,
    differences: impl IntoIterator<Item = Tested>,
) -> Option<Count> {
    let mut chosen = None;
    for Tested { poly, wraps } in differences {
        let (slope, start) = entry.symbols().linear(&poly, k)?;
        let falls = slope.terms().next_back()?.1 < 0;
        let (step, distance) = if falls { (-slope, start) } else { (slope, -start) };
        let is_reduced =
            entry.proves(&distance) && entry.proves_if_tested(&(-&distance + (1 << width) - 1));
        if is_reduced || chosen.is_none() {
            chosen = Some((step, distance, wraps, is_reduced));
        }
        if is_reduced {
            break;
        }
    }
    let (step, distance, wraps, is_reduced) = chosen?;
    let symbols = entry.symbols();
    let mut reduced = |poly, width| if is_reduced { poly } else { symbols.wrapped(poly, width) };
    let mut needs = vec![&step - 1];
    let size = step.as_constant().filter(|&step| step.count_ones() == 1 && step < 1 << width);
    let count = match size.and_then(|size| Some((size, distance.divided_by(size)?))) {
        Some((size, steps)) => reduced(steps, width - size.trailing_zeros()),
        None => {
            let distance = reduced(distance, width);
            let count = symbols.quotient(distance.clone(), step.clone());
            needs.push(step * &count - distance);
            count
        }
    };
    finish(entry, k, Count { count, needs }, &wraps)
}

/// Machine arithmetic agrees with a count if nothing wraps up to there, and since the operands are
/// linear it is enough to look at both ends.
fn finish(entry: &mut impl Entry, k: AtomId, count: Count, wraps: &[Poly]) -> Option<Count> {
    let Count { count, mut needs } = count;
    for poly in wraps {
        let (slope, start) = entry.symbols().linear(poly, k)?;
        let slopes = entry.interval_if_tested(&slope);
        needs.extend((slopes.low < 0).then(|| &start + slope * &count));
        needs.extend((slopes.low >= 0 || slopes.high > 0).then_some(start));
    }
    needs.iter().chain([&count]).all(Poly::is_known).then_some(())?;
    needs.retain(|need| !entry.proves_if_tested(need));
    Some(Count { count, needs })
}
