//! Whether a copy of a loop repays its guard and its size. Nothing here bears on correctness.

use super::apply::{Method, Plan};
use super::refusal::Refusal;
use crate::analysis::cost::{self, frequency, size, trips};
use crate::analysis::flow::{Flow, Loop};
use crate::options::Options;

/// By default a function may grow by this percentage.
const GROWTH: u32 = 200;
/// Any function may grow by this many instructions: enough for three copies of a small kernel.
const ALLOWANCE: usize = 200;
/// By default a nest with more instructions is not copied.
const MAX_SIZE: u32 = 2000;
/// By default a copy has to save this percentage of the work in the loop.
const MIN_GAIN: u32 = 6;

/// The cost of a test and its branch, in simple instructions.
const TEST: f64 = 2.0;

/// The instructions that the pass may still add to a function.
pub struct Budget {
    left: usize,
}

impl Budget {
    pub fn new(flow: &Flow, options: &Options) -> Budget {
        let size: usize = flow.blocks().iter().map(|block| block.instructions().count()).sum();
        let left = match options.number("growth") {
            Some(percent) => size * percent as usize / 100,
            None if options.forced() => usize::MAX,
            None => size * GROWTH as usize / 100 + ALLOWANCE,
        };
        Budget { left }
    }

    pub fn exhaust(&mut self) {
        self.left = 0;
    }

    pub fn is_exhausted(&self) -> bool {
        self.left == 0
    }

    pub fn spend(&mut self, plan: &Plan) -> Result<(), Refusal> {
        let skips = matches!(&plan.method, Method::Split(split) if split.window.skip.is_some());
        let added = size(plan.survey.l) * (1 + usize::from(skips));
        self.left = self.left.checked_sub(added).ok_or(Refusal::GrowthBudget)?;
        Ok(())
    }
}

pub fn is_too_large(l: &Loop, options: &Options) -> bool {
    l.instructions().nth(options.number("max-size").unwrap_or(MAX_SIZE) as usize).is_some()
}

/// Weighs what a plan saves against its guard, and against all the work in its loop.
pub fn weigh(plan: &mut Plan, options: &Options) -> Result<(), Refusal> {
    if options.forced() {
        return Ok(());
    }
    let (l, model) = (plan.survey.l, &mut plan.survey.model);
    let mut saved = 0.0;
    for fold in &plan.folds {
        saved += TEST * frequency(model, l, fold.block());
    }
    for &access in
        plan.survey.hoisting.iter().flat_map(|h| &h.places).flat_map(|place| &place.accesses)
    {
        saved += frequency(model, l, access.home());
    }
    let mut tests = plan.guard.leaves().len();
    if let Method::Split(split) = &plan.method {
        saved += TEST * split.saved_tests() as f64 * trips(model, l.id);
        tests += 2;
    }
    if saved <= tests as f64 {
        return Err(if saved > 0.0 { Refusal::ShortLoop } else { Refusal::SmallGain });
    }
    let work = cost::work(model, l);
    // A loop that loses its last check may be vectorized, which is worth more than the checks.
    let bonus = if plan.leaves_no_check { 2.0 } else { 1.0 };
    let wanted = f64::from(options.number("min-gain").unwrap_or(MIN_GAIN));
    if 100.0 * bonus * saved < wanted * work { Err(Refusal::SmallGain) } else { Ok(()) }
}
