//! Division of data by an invariant, as a multiplication and shifts.
//!
//! The reciprocal is prepared before the outermost loop in which the divisor is invariant.

use super::Refusal;
use super::reciprocal::{Form, Reciprocal};
use crate::analysis::cost;
use crate::analysis::flow::{Loop, LoopId};
use crate::analysis::range::{Context, Model};
use crate::llvm::{Builder, Map, Opcode, Sign, Value};
use crate::options::Options;
use crate::rewrite::expand::Expander;

/// A loop known to be shorter than this is not worth any preparation.
pub const FEWEST_TRIPS: f64 = 6.0;

#[derive(Clone, Copy)]
pub struct Division {
    pub inst: Value,
    pub sign: Sign,
    pub is_quotient: bool,
}

/// The loop's own divisions by an invariant. Those by a constant are the code generator's.
pub fn by_invariants(model: &mut Model, l: &Loop) -> Vec<Division> {
    let flow = model.context.flow;
    let division = |inst: Value| {
        let (sign, is_quotient) = match inst.opcode()? {
            Opcode::UDiv => (Sign::Unsigned, true),
            Opcode::SDiv => (Sign::Signed, true),
            Opcode::URem => (Sign::Unsigned, false),
            Opcode::SRem => (Sign::Signed, false),
            _ => return None,
        };
        let usual = matches!(inst.ty().int_width(), Some(8 | 16 | 32 | 64));
        let divisor = inst.operand(1);
        (usual && !divisor.is_constant() && model.is_invariant_value(divisor, l.id))
            .then_some(Division { inst, sign, is_quotient })
    };
    flow.own_instructions(l).filter_map(division).collect()
}

/// The reciprocals made so far, by the loop that each stands before.
pub type Reciprocals = Map<(LoopId, Value, Sign, Form), Reciprocal>;

pub fn run(context: Context, l: &Loop, options: &Options, reciprocals: &mut Reciprocals) {
    let mut model = Model::new(context, Some(l.id));
    let mut replaced = Vec::new();
    let mut surroundings = None;
    for division in by_invariants(&mut model, l) {
        let around = *surroundings.get_or_insert_with(|| Surroundings::of(&mut model, l));
        let Division { inst, sign, is_quotient } = division;
        let outermost = match plan(&mut model, l, inst, around, options) {
            Ok(outermost) => outermost,
            Err(refusal) => {
                refusal.report(context.function, l.site_of(inst));
                continue;
            }
        };
        let form = form(context, inst, options.is_on("for-vectors") && around.looks_vectorizable);
        let message = "division by an invariant reduced to a multiplication and shifts";
        context.function.passed(l.site_of(inst), "DivisionMultiplied", message);
        let reciprocal =
            *reciprocals.entry((outermost, inst.operand(1), sign, form)).or_insert_with(|| {
                let preheader = context.flow[outermost].preheader.expect("the plan checked it");
                let mut expander = Expander::new(&model, outermost, preheader.terminator());
                Reciprocal::prepare(
                    &expander.builder(),
                    expander.value(inst.operand(1)),
                    sign,
                    form,
                )
            });
        let builder = Builder::before(inst);
        let dividend = builder.freeze(inst.operand(0));
        let quotient = reciprocal.divide(&builder, dividend);
        let remainder = || builder.sub(dividend, builder.mul(quotient, reciprocal.divisor));
        replaced.push((inst, if is_quotient { quotient } else { remainder() }));
        context.function.changed();
    }
    replaced.into_iter().for_each(|(old, new)| old.replace(new));
}

/// The loop before which to prepare.
fn plan(
    model: &mut Model,
    l: &Loop,
    inst: Value,
    around: Surroundings,
    options: &Options,
) -> Result<LoopId, Refusal> {
    let Context { function, flow, .. } = model.context;
    let is_wide = inst.ty().int_width() == Some(64);
    if is_wide && (function.pointer_width() < 64 || function.has_attribute("no-builtins")) {
        return Err(Refusal::NoWideDivision);
    }
    let steady = flow.outwards(Some(l.id)).take_while(|&id| {
        flow[id].preheader.is_some() && model.is_invariant_value(inst.operand(1), id)
    });
    let outermost = steady.last().unwrap_or(l.id);
    // A loop with no count, such as one that prints digits or probes a table, tends to be short.
    let is_counted = !model.exit_counts(l.id).is_empty();
    let is_long = cost::trips(model, l.id) >= FEWEST_TRIPS;
    let is_frequent = !is_wide || flow.runs_every_iteration(l.id, inst.home());
    let pays =
        is_counted && (outermost != l.id || is_long && is_frequent) && !cost::is_cold(function, l);
    if options.forced() || pays && around.waits_for(model.context, l, inst) {
        Ok(outermost)
    } else {
        Err(Refusal::FewDivisions)
    }
}

/// One 64-bit multiplication is the quickest way for a narrow scalar, but vectors have none.
fn form(context: Context, inst: Value, may_vectorize: bool) -> Form {
    let is_narrow =
        2 * inst.ty().int_width().expect("an integer") <= context.function.pointer_width();
    if is_narrow && !may_vectorize { Form::DoubleWidth } else { Form::SameWidth }
}

/// What a loop's divisions have around them. It is worked out once, since they may be many.
#[derive(Clone, Copy)]
pub struct Surroundings {
    has_other_work: bool,
    looks_vectorizable: bool,
}

impl Surroundings {
    pub fn of(model: &mut Model, l: &Loop) -> Surroundings {
        /// The work that one narrow division can hide behind, where an addition is 1.
        const SHADOW: f64 = 24.0;
        let divides = |inst: &Value| {
            matches!(inst.opcode(), Some(Opcode::UDiv | Opcode::SDiv | Opcode::URem | Opcode::SRem))
        };
        let divisions = model.context.flow.own_instructions(l).filter(divides).count() as f64;
        Surroundings {
            has_other_work: cost::work(model, l) > SHADOW * divisions * cost::trips(model, l.id),
            looks_vectorizable: cost::looks_vectorizable(model, l, |_| false),
        }
    }

    /// Whether the divider is what limits the loop. A narrow division among much other work runs
    /// beside that work, and its replacement would only compete with it for registers.
    pub fn waits_for(self, context: Context, l: &Loop, inst: Value) -> bool {
        !self.has_other_work
            || self.looks_vectorizable
            || inst.ty().int_width() == Some(64)
            || cost::feeds_itself(context.flow, l, inst)
    }
}
