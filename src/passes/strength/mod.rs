//! `tl-strength-reduce`: dear operations on counters and invariants become cheap ones.
//!
//! ```text
//! for (i = 0; i < n; i++)              for (i = 0, p = a, r = 0; i < n; i++) {
//!   a[3 * i] = key[i % m];               *p = key[r];
//!                                        p += 3; r = r + 1 == m ? 0 : r + 1;
//!                                      }
//! ```
//!
//! - `linear`, with `recurrence`: derived variables and addresses become additive recurrences.
//! - `remainder`: a counter divided by an invariant becomes two counters.
//! - `divide`, with `reciprocal`: data divided by an invariant becomes a multiplication and shifts.
//! - `float`: the same for floating point, where it is exact or fast-math flags allow it.
//!
//! A recurrence is built in the type of the value that it replaces, and wraps as that does. It goes
//! through `sext` or `zext` only where the range engine proves that the narrow value never wraps.
//! New increments carry no flags, because they run once more than the values that they replace.
//!
//! After Allen, Cocke and Kennedy, "Reduction of operator strength" (1981).

mod divide;
mod float;
mod linear;
mod reciprocal;
mod recurrence;
mod remainder;

use super::Pass;
use crate::analysis::failures::Failures;
use crate::analysis::range::Context;
use crate::llvm::{Function, Site};
use crate::options::{Declared, Options};
use crate::rewrite::form_loops;

pub const PASS: Pass = Pass {
    name: c"tl-strength-reduce",
    options: &[
        Declared::Switch("linear", true),
        Declared::Switch("polynomial", true),
        Declared::Switch("divide", true),
        Declared::Switch("for-vectors", false),
    ],
    run,
};

/// The name of a variant is the name of its remark.
#[derive(Clone, Copy, Debug)]
enum Refusal {
    LoopShape,
    MayWrap,
    RegisterPressure,
    AddressingMode,
    VaryingStep,
    CheapMultiply,
    NeedsFastMath,
    FewDivisions,
    NoWideDivision,
    WouldDrift,
    NoFloatUnit,
    AsksForVectors,
}

impl Refusal {
    fn report(self, function: &Function, site: Site) {
        use Refusal::*;
        let why = match self {
            LoopShape => {
                "the loop cannot be given one entry and one back edge; avoid computed gotos"
            }
            MayWrap => {
                "the index may wrap before it is widened; compute it in a signed or \
                 pointer-sized type"
            }
            RegisterPressure => {
                "the loop has no register to spare for another counter; split the loop"
            }
            AddressingMode => "the address already costs nothing, and its counter is needed anyway",
            VaryingStep => "its counter advances by an amount that changes in the loop",
            CheapMultiply => {
                "one multiplication is cheaper than the two additions that would replace it"
            }
            NeedsFastMath => "that would round differently; allow it with -ffast-math",
            FewDivisions => {
                "the loop may divide too few times, beside its other work, to repay a reciprocal"
            }
            NoWideDivision => {
                "on this target its reciprocal would need a call to the run-time library"
            }
            NoFloatUnit => "this target may do floating point in its run-time library",
            AsksForVectors => {
                "the loop asks to be vectorized, and no vector lane holds the product"
            }
            WouldDrift => "a running sum would drift from the product, since it is not exact",
        };
        function.missed(site, &format!("{self:?}"), format_args!("not reduced: {why}"));
    }
}

fn run(function: &mut Function, options: &Options) {
    let flow = form_loops(function);
    let failures = Failures::new(&flow);
    // Inner loops first: what they compute in their preheaders is then reduced in the outer ones.
    let (loops, shapeless): (Vec<_>, Vec<_>) =
        flow.loops().iter().rev().partition(|l| l.ends().is_some());
    shapeless.iter().for_each(|l| Refusal::LoopShape.report(function, l.site()));
    if options.is_on("divide") && (options.forced() || !function.optimises_for_size()) {
        let context = Context::new(function, &flow, &failures);
        let plans: Vec<_> =
            loops.iter().filter_map(|l| divide::plan(context, l, options)).collect();
        divide::apply(function, &flow, &plans);
    }
    for l in loops.into_iter().filter(|_| options.is_on("linear")) {
        float::run(function, &flow, &failures, l);
        if let Some(plan) = linear::plan(Context::new(function, &flow, &failures), l, options) {
            plan.apply(function, &flow, l);
        }
    }
}
