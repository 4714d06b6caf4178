//! Whether a second copy of a loop repays its guard and its size.

use super::guards::{self, Price};
use super::thresholds::*;
use super::work;
use crate::analysis::flow::Loop;
use crate::analysis::range::{ExitCount, Leaf, Model};
use crate::analysis::{effects, operands};
use crate::arith::{Atom, Guard, Poly};
use crate::llvm::{Function, Opcode, Value};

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
        (!forced && work::is_cold(function, l.header)).then_some(Objection::Cold)
    }
}

/// What a copy saves each time its loop is entered.
#[derive(Clone, Copy)]
pub struct Saving {
    pub work: f64,
    /// The part of it in innermost loops that lose all that kept them from the vectorizer.
    pub in_vectors: f64,
    pub is_nested: bool,
}

impl Saving {
    pub fn worth(self) -> f64 {
        self.work + self.in_vectors * (VECTOR_BONUS - 1.0)
    }

    /// Whether it repays a guard at this `price`, and is at least `least_gain` percent of the loop's
    /// work, or more if the copy is large. If so, what has to come before the guard.
    pub fn weigh(
        self,
        model: &mut Model,
        l: &Loop,
        price: Price,
        least_gain: f64,
    ) -> Result<Approach, Objection> {
        let saved = self.worth();
        let repayment = (price.work + ENTRY_COST) * work::trips(model, l.id) / self.work;
        // What comes before the guard bounds the loss, so the gain may be less certain.
        let approach = self.approach(model, l, repayment).filter(|approach| match approach {
            Approach::Direct => saved > GUARD_MARGIN * price.work,
            Approach::IfLong(_) => saved > price.work,
            Approach::Peeling(_) => true,
        });
        if saved > 0.0 && approach.is_none() {
            return Err(Objection::ShortLoop);
        }
        let gain = self.gain(model, l);
        let pays = |approach: &Approach| {
            let copies = 1.0 + PEELED_SHARE * approach.peeled() as f64;
            let added = work::size(l) as f64 * copies + price.size;
            let top_heavy = (price.size / (work::size(l) as f64 + GUARD_SLACK)).max(1.0);
            let factor = (added / SMALL_COPY).clamp(1.0, GREAT_GAIN) * top_heavy;
            saved > 0.0 && gain >= least_gain * factor
        };
        approach.filter(pays).ok_or(Objection::SmallGain)
    }

    /// As a percentage of the loop's work, adjusted for how likely the loop is to be hot.
    pub fn gain(self, model: &mut Model, l: &Loop) -> f64 {
        let bonus = if self.is_nested { NESTED_BONUS } else { 1.0 };
        let penalty = if work::leaves_early(model, l) { SEARCH_PENALTY } else { 1.0 };
        100.0 * self.worth() * bonus / penalty / work::of_loop(model, l)
    }

    /// For a guard that it takes `repayment` iterations to repay.
    fn approach(self, model: &mut Model, l: &Loop, repayment: f64) -> Option<Approach> {
        let counts = model.exit_counts(l.id);
        if l.height > 1
            || repayment <= 1.0
            || work::profiled_trips(model.context.function, l).is_some()
        {
            return Some(Approach::Direct);
        } else if work::leaves_early(model, l) {
            let is_short = counts.iter().any(|exit| exit.most < SHORTEST_SEARCH)
                || repayment > LATEST_REPAYMENT;
            let peeled = MOST_PEELED.min(LARGEST_PEELED / work::size(l)).min(repayment as usize);
            return (!is_short && peeled > 0).then_some(Approach::Peeling(peeled));
        }
        let Some(exit @ ExitCount { count, .. }) = counts.first() else {
            return Some(Approach::Direct);
        };
        if count.as_constant().is_some() || repayment <= PROMPT_REPAYMENT {
            return Some(Approach::Direct);
        }
        let least = repayment as i128 - count.constant_term();
        let is_long = Guard::Test(
            match count.without_constant().as_atom().map(|id| model.symbols().atom(id)) {
                Some(Atom::Quotient(distance, step)) => distance - step * least,
                _ => count.without_constant() - least,
            },
        );
        let is_long = model.limits().fit(model.symbols(), is_long)?;
        match guards::price(model, l, &is_long, []).work < GUARD_DIVISION_COST {
            _ if is_refill(model, l, exit) => None,
            _ if self.in_vectors == 0.0 && follows_data(model, l, count) => None,
            true => Some(Approach::IfLong(is_long)),
            false => Some(Approach::Direct),
        }
    }
}

/// What keeps a short run of a loop from paying for a guard.
pub enum Approach {
    Direct,
    /// This test of the trip count, which is fit to be evaluated, comes first.
    IfLong(Guard),
    /// This many iterations run with their checks, and the guard is planned for the rest.
    Peeling(usize),
}

impl Approach {
    /// Whether a fitted guard is false for every run that gets this far.
    pub fn rules_out(&self, model: &mut Model, guard: &Guard) -> bool {
        let Approach::IfLong(is_long) = self else { return false };
        model.limits().under(is_long).under(guard).are_unmet(model.symbols())
    }

    pub fn peeled(&self) -> usize {
        if let Approach::Peeling(iterations) = self { *iterations } else { 0 }
    }
}

/// Whether an inner loop brings a state of the loop around it back to a fixed level, as a refill of
/// bits does. It then has little to do each time.
fn is_refill(model: &mut Model, l: &Loop, exit: &ExitCount) -> bool {
    let (Some(outer), Some((_, a, b))) = (l.parent, exit.test.comparison()) else { return false };
    let (tested, level) = if model.is_invariant_value(b, l.id) { (a, b) } else { (b, a) };
    let variables = l.header.phis().filter_map(|phi| Some(model.variable(phi)?.1));
    let start = variables.filter(|v| v.phi == tested || v.next == tested).map(|v| v.start).next();
    let header = model.context.flow[outer].header;
    start.is_some_and(|start| {
        start.is(Opcode::Phi) && start.parent() == header && !is_counter(model, start)
    }) && model.is_invariant_value(level, outer)
}

fn is_counter(model: &mut Model, value: Value) -> bool {
    model.variable(value).is_some_and(|(l, variable)| model.is_linear(l, &variable))
}

/// Whether an inner loop's count changes with what the loop around it works out from its data.
/// Such a loop tends to be short.
fn follows_data(model: &mut Model, l: &Loop, count: &Poly) -> bool {
    let Some(outer) = l.parent.map(|id| &model.context.flow[id]) else { return false };
    let mut values = Vec::new();
    model.symbols().contains(count, &mut |atom| {
        values.extend(model.terms().leaf(atom).and_then(Leaf::value));
        false
    });
    let flow = model.context.flow;
    let is_computed = |value: Value| flow.defines(outer.id, value) && effects::is_repeatable(value);
    operands::within(values, 8, is_computed).into_iter().any(|value| {
        let is_source = flow.defines(outer.id, value) && !is_computed(value);
        let is_state = is_source && !value.is(Opcode::Load) && !value.is(Opcode::Freeze);
        is_state && !is_counter(model, value)
    })
}
