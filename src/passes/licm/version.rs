//! Hoisting and promoting behind a run-time overlap test, in a copy of the loop.
//! `analysis::overlap` plans the test, and says why it is right.

use super::refusal::Refusal;
use crate::analysis::effects;
use crate::analysis::failures::Failures;
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::overlap::{self, Hoisting, Wanted};
use crate::analysis::profit::copy::{self, Approach, Cap, Objection, Saving};
use crate::analysis::profit::thresholds::*;
use crate::analysis::profit::{guards, vectors, work};
use crate::analysis::range::{Context, Model, Sealed};
use crate::arith::Guard;
use crate::llvm::{Function, Value};
use crate::options::Options;
use crate::rewrite::form_loops;
use crate::rewrite::versioning::{self, Outlook, Versioning, is_marked};

/// The loop property on both copies, which keeps a second run from copying them again.
const VERSIONED: &str = "tightloop.licm.versioned";
const CAP: Option<Cap> =
    Some(Cap { instructions: LARGEST_OVERLAP_NEST, levels: TALLEST_OVERLAP_NEST });

/// A plan that still has its model, so that it can be weighed.
struct Draft<'a> {
    l: &'a Loop,
    model: Model<'a>,
    hoisting: Hoisting,
    /// Fit to be evaluated.
    guard: Guard,
}

struct Plan {
    sealed: Sealed,
    hoisting: Hoisting,
    guard: Guard,
    is_long: Option<Guard>,
}

/// Returns whether it copied a loop.
pub fn run(function: &mut Function, options: &Options) -> bool {
    let flow = form_loops(function);
    let plans = plan(Context::new(function, &flow, &Failures::new(&flow)), options);
    plans.iter().for_each(|plan| plan.apply(function, &flow));
    if !plans.is_empty() {
        function.flow_changed();
    }
    !plans.is_empty()
}

fn plan(context: Context, options: &Options) -> Vec<Plan> {
    // LLVM's vectorizer tests invariant loads of data for overlap itself.
    let (wanted, least_gain) = match options.is_on("motion") {
        true => (Wanted::Everything, OVERLAP_GAIN),
        false => (Wanted::SteeringAndSums, OVERLAP_GAIN_BEFORE_VECTORIZER),
    };
    let (flow, mut plans) = (context.flow, Vec::new());
    for l in flow.loops().iter().filter(|l| l.height == 1) {
        let Some(mut best) = Draft::new(context, l, wanted) else { continue };
        // One test for the nest is better, if it frees the same accesses.
        while let Some(outer) =
            best.l.parent.map(|id| &flow[id]).filter(|outer| outer.children.len() == 1)
            && let Some(wider) = Draft::new(context, outer, wanted).filter(|w| w.covers(&best))
        {
            best = wider;
        }
        let approach = if options.forced() { Ok(Approach::Direct) } else { best.weigh(least_gain) };
        let is_long = match approach {
            Ok(Approach::Direct) => None,
            Ok(Approach::IfLong(is_long)) => Some(is_long),
            Ok(Approach::Peeling(_)) | Err(_) => {
                Refusal::OverlapTestTooDear.report(context.function, l.site());
                continue;
            }
        };
        let Draft { model, hoisting, guard, .. } = best;
        plans.push(Plan { sealed: model.seal(), hoisting, guard, is_long });
    }
    plans
}

impl<'a> Draft<'a> {
    fn new(context: Context<'a>, l: &'a Loop, wanted: Wanted) -> Option<Draft<'a>> {
        if is_marked(l, VERSIONED)
            || is_marked(l, versioning::FALLBACK)
            || l.ends().is_none()
            || copy::objection(context.function, l, CAP, true).is_some()
        {
            return None;
        }
        let (mut model, hoisting) = overlap::plan(context, l, wanted)?;
        let guard = model.limits().fit(model.symbols(), hoisting.guard.clone())?;
        let is_wanted = !guard.is_true() && effects::may_clone(context.flow, l);
        is_wanted.then_some(Draft { l, model, hoisting, guard })
    }

    fn accesses(&self) -> impl Iterator<Item = Value> {
        self.hoisting.locations.iter().flat_map(|location| location.accesses.iter().copied())
    }

    fn covers(&self, inner: &Draft) -> bool {
        inner.accesses().all(|access| self.accesses().any(|other| other == access))
    }

    fn weigh(&mut self, least_gain: f64) -> Result<Approach, Objection> {
        let (accesses, l) = (self.accesses().collect::<Vec<_>>(), self.l);
        let (Context { function, flow, .. }, model) = (self.model.context, &mut self.model);
        copy::objection(function, l, None, false).map_or(Ok(()), Err)?;
        let work = accesses.iter().map(|access| work::frequency(model, l, access.parent())).sum();
        let vectorizes = flow.nest(l).any(|l| vectors::looks_vectorizable(model, l, |_| false));
        let price = guards::price(model, l, &self.guard, []);
        let in_vectors = if vectorizes { work } else { 0.0 };
        let saving = Saving { work, in_vectors, is_nested: false };
        let approach = saving.weigh(model, l, price, least_gain)?;
        (!approach.rules_out(model, &self.guard)).then_some(approach).ok_or(Objection::ShortLoop)
    }
}

impl Plan {
    fn apply(&self, function: &mut Function, flow: &Flow) {
        let l = &flow[self.sealed.scope.expect("the model is of a loop")];
        for location in &self.hoisting.locations {
            let (name, what) = match location.is_written {
                true => ("PromotedBehindTest", "kept in a register in"),
                false => ("HoistedBehindTest", "load hoisted out of"),
            };
            let message =
                format_args!("{what} a copy of the loop that runs if an overlap test passes");
            function.passed(l.site_of(location.accesses[0]), name, message);
        }
        versioning::mark(flow, l, VERSIONED);
        let mut versioning = Versioning::open(function, flow, &self.sealed, Some(&self.hoisting));
        self.is_long.iter().for_each(|test| versioning.guard(function, test, Outlook::Length));
        versioning.guard(function, &self.guard, Outlook::Firm);
        let fast = versioning.copy(".fast");
        versioning.finish(function, &fast);
        versioning::mark(flow, l, versioning::FALLBACK);
    }
}
