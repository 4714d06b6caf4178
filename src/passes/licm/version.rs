//! Hoisting and promoting behind a run-time overlap test, in a copy of the loop.
//! `analysis::overlap` plans the test, and says why it is right.

use super::refusal::Refusal;
use crate::analysis::failures::Failures;
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::overlap::{self, Hoisting, Wanted};
use crate::analysis::range::{Context, Guard, Limits, Model};
use crate::analysis::{cost, effects};
use crate::llvm::{Function, Value};
use crate::options::Options;
use crate::rewrite::expand::Expander;
use crate::rewrite::fork::{self, Fork};
use crate::rewrite::preload::Preloaded;

/// The loop property on both copies, which keeps a second run from copying them again.
const VERSIONED: &str = "tightloop.licm.versioned";
/// The most instructions, and the most levels, in a nest that is copied.
const LARGEST_NEST: usize = 300;
const TALLEST_NEST: usize = 3;
/// The percentage of a loop's work that the hoisted accesses have to be.
const MIN_GAIN: f64 = 15.0;
/// The same, before LLVM's vectorizer. A load that hits the cache costs little unless it keeps
/// the loop scalar.
const MIN_GAIN_BEFORE_VECTORIZER: f64 = 40.0;

struct Plan<'a> {
    l: &'a Loop,
    model: Model<'a>,
    hoisting: Hoisting,
    /// Fit to be evaluated.
    guard: Guard,
}

/// Returns whether it copied a loop.
pub fn run(function: &mut Function, options: &Options) -> bool {
    let flow = Flow::with_formed_loops(function);
    let failures = Failures::new(&flow);
    let context = Context { function, flow: &flow, failures: &failures };
    // LLVM's vectorizer tests invariant loads of data for overlap itself.
    let (wanted, min_gain) = match options.is_on("motion") {
        true => (Wanted::Everything, MIN_GAIN),
        false => (Wanted::SteeringAndSums, MIN_GAIN_BEFORE_VECTORIZER),
    };
    let mut plans = Vec::new();
    for l in flow.loops().iter().filter(|l| l.height == 1) {
        let Some(mut best) = plan(context, l, wanted) else { continue };
        // One test for the nest is better, if it frees the same accesses.
        while let Some(outer) =
            best.l.parent.map(|id| &flow[id]).filter(|outer| outer.children.len() == 1)
            && let Some(wider) = plan(context, outer, wanted).filter(|wider| wider.covers(&best))
        {
            best = wider;
        }
        if options.forced() || best.pays(min_gain) {
            plans.push(best);
        } else {
            Refusal::OverlapTestTooDear.report(function, l.site());
        }
    }
    plans.iter().for_each(Plan::apply);
    if !plans.is_empty() {
        function.flow_changed();
    }
    !plans.is_empty()
}

fn plan<'a>(context: Context<'a>, l: &'a Loop, wanted: Wanted) -> Option<Plan<'a>> {
    let is_marked =
        [VERSIONED, fork::FALLBACK].iter().any(|mark| l.back_edge().loop_property(mark).is_some());
    if is_marked
        || l.ends().is_none()
        || l.height > TALLEST_NEST
        || l.instructions().nth(LARGEST_NEST).is_some()
    {
        return None;
    }
    let (model, hoisting) = overlap::plan(context, l, wanted)?;
    let guard = Limits::before(l.id)
        .fit(&model, hoisting.guard.clone())
        .filter(|guard| !guard.is_true())?;
    effects::may_clone(context.flow, l).then_some(Plan { l, model, hoisting, guard })
}

impl Plan<'_> {
    fn accesses(&self) -> impl Iterator<Item = Value> {
        self.hoisting.places.iter().flat_map(|place| place.accesses.iter().copied())
    }

    fn covers(&self, inner: &Plan) -> bool {
        inner.accesses().all(|access| self.accesses().any(|other| other == access))
    }

    fn pays(&mut self, min_gain: f64) -> bool {
        let accesses: Vec<Value> = self.accesses().collect();
        let saved: f64 =
            accesses.iter().map(|a| cost::frequency(&mut self.model, self.l, a.home())).sum();
        let flow = self.model.context.flow;
        let is_straight = |l: &Loop| cost::looks_vectorizable(&mut self.model, l, |_| false);
        let saved =
            saved * if flow.nest(self.l).any(is_straight) { cost::VECTOR_BONUS } else { 1.0 };
        !cost::is_cold(self.model.context.function, self.l)
            && saved > 1.5 * cost::of_guard(&self.model, &self.guard)
            && 100.0 * saved >= min_gain * cost::work(&mut self.model, self.l)
    }

    fn apply(&self) {
        let (l, context) = (self.l, self.model.context);
        for place in &self.hoisting.places {
            let (name, what) = match place.is_written {
                true => ("PromotedBehindTest", "kept in a register in"),
                false => ("HoistedBehindTest", "load hoisted out of"),
            };
            let message =
                format_args!("{what} a copy of the loop that runs if an overlap test passes");
            context.function.passed(l.site_of(place.accesses[0]), name, message);
        }
        let nest: Vec<&Loop> = context.flow.nest(l).collect();
        fork::mark(&nest, VERSIONED);
        let mut preloaded = Preloaded::prepare(context, l, &self.hoisting);
        let mut fork = Fork::open(l);
        let mut expander = Expander::new(&self.model, l.id, fork.end());
        preloaded.load(&mut fork, &mut expander);
        fork.require(expander.guard(&self.guard).named("tl.apart"), true);
        let (entry, twin) = fork.finish_in_copy();
        preloaded.finish(&twin, entry);
        fork::mark(&nest, fork::FALLBACK);
    }
}
