//! Divisions by an invariant: choosing between counters and a reciprocal for each.
//!
//! A reciprocal is prepared before the outermost loop in which the divisor is invariant, and
//! several loops may share it. So all loops are planned first, and nothing is erased until all are
//! rewritten.

use super::Refusal;
use super::reciprocal::{Form, Reciprocal};
use super::remainder::Counter;
use crate::analysis::flow::{Flow, Loop, LoopId};
use crate::analysis::profit::thresholds::{DIVISION_SHADOW, FEWEST_DIVISIONS};
use crate::analysis::profit::{vectors, work};
use crate::analysis::range::{Context, Model, Sealed};
use crate::llvm::{Builder, Function, Map, Opcode, OrderedMap, Sign, Trait, Value};
use crate::options::Options;
use crate::rewrite::expand::{Expander, Invariants};
use crate::rewrite::{audit, tidy};

#[derive(Clone, Copy)]
pub struct Division {
    pub inst: Value,
    pub sign: Sign,
    pub is_quotient: bool,
}

/// The loop's own divisions by an invariant. Those by a constant are the code generator's.
fn by_invariants(model: &mut Model, l: &Loop) -> Vec<Division> {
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
    flow.own_instructions(l)
        .filter(|inst| !inst.may(&[Trait::Audit, Trait::Guard]))
        .filter_map(division)
        .collect()
}

/// What becomes of one loop's divisions.
pub struct Plan {
    l: LoopId,
    sealed: Sealed,
    counted: OrderedMap<Counter, Vec<Division>>,
    /// Each with the loop before which its reciprocal is prepared.
    multiplied: Vec<(Division, LoopId, Form)>,
}

pub fn plan(context: Context, l: &Loop, options: &Options) -> Option<Plan> {
    let mut model = Model::new(context, Some(l.id));
    let divisions = Some(by_invariants(&mut model, l)).filter(|found| !found.is_empty())?;
    let around = Surroundings::of(&mut model, l);
    let (mut counted, mut multiplied) = (OrderedMap::<_, Vec<_>>::default(), Vec::new());
    for division in divisions {
        let inst = division.inst;
        // The counters cost something in every iteration, and the division may not.
        let counting_pays = context.flow.runs_every_iteration(l.id, inst.parent())
            && around.is_long
            && around.waits_for(context, l, inst);
        let may_count = (counting_pays || options.forced()) && !l.asks_for_vectors();
        if let Some(counter) = may_count.then(|| Counter::plan(&mut model, l, division)).flatten() {
            counted.entry(counter).or_default().push(division);
            continue;
        }
        match plan_reciprocal(&mut model, l, inst, around, options) {
            Ok((outermost, form)) => multiplied.push((division, outermost, form)),
            Err(refusal) => refusal.report(context.function, l.site_of(inst)),
        }
    }
    Some(Plan { l: l.id, sealed: model.seal(), counted, multiplied })
}

/// The loop before which to prepare, and the form.
fn plan_reciprocal(
    model: &mut Model,
    l: &Loop,
    inst: Value,
    around: Surroundings,
    options: &Options,
) -> Result<(LoopId, Form), Refusal> {
    let Context { function, flow, .. } = model.context;
    let width = inst.ty().int_width().expect("an integer");
    if l.asks_for_vectors() && width == 64 {
        return Err(Refusal::AsksForVectors);
    }
    let for_vectors =
        options.is_on("for-vectors") && around.looks_vectorizable || l.asks_for_vectors();
    let form = Form::choose(function.machine(), width, for_vectors)
        .filter(|&form| form == Form::DoubleWidth || function.counts_zeros())
        .ok_or(Refusal::NoWideDivision)?;
    let steady = flow.outwards(Some(l.id)).take_while(|&id| {
        flow[id].preheader.is_some() && model.is_invariant_value(inst.operand(1), id)
    });
    let outermost = steady.last().unwrap_or(l.id);
    // A loop with no count, such as one that prints digits or probes a table, tends to be short.
    let is_counted = !model.exit_counts(l.id).is_empty();
    let is_frequent = width < 64 || flow.runs_every_iteration(l.id, inst.parent());
    let pays = is_counted
        && (outermost != l.id || around.is_long && is_frequent)
        && !work::is_cold(function, l.header)
        && around.waits_for(model.context, l, inst);
    (options.forced() || pays).then_some((outermost, form)).ok_or(Refusal::FewDivisions)
}

pub fn apply(function: &mut Function, flow: &Flow, plans: &[Plan]) {
    let (mut reciprocals, mut replaced) = (Map::default(), Vec::new());
    for plan in plans {
        let l = &flow[plan.l];
        for (counter, divisions) in &plan.counted {
            let wants_quotient = divisions.iter().any(|division| division.is_quotient);
            let mut expander = Expander::new(function, flow, &plan.sealed);
            let (remainder, quotient) = counter.build(l, &mut expander, wants_quotient);
            for &Division { inst, is_quotient, .. } in divisions {
                let message = "division of a counter by an invariant reduced to a counter";
                function.passed(l.site_of(inst), "DivisionCounted", message);
                replaced.push((inst, quotient.filter(|_| is_quotient).unwrap_or(remainder)));
            }
        }
        for &(Division { inst, sign, is_quotient }, outermost, form) in &plan.multiplied {
            let message = "division by an invariant reduced to a multiplication and shifts";
            function.passed(l.site_of(inst), "DivisionMultiplied", message);
            let prepare = || {
                let at = flow[outermost].preheader.expect("the plan checked it").terminator();
                let divisor = Invariants::new(flow, outermost).value(inst.operand(1), at);
                Reciprocal::prepare(at, divisor, sign, form)
            };
            let key = (outermost, inst.operand(1), sign, form);
            let reciprocal = *reciprocals.entry(key).or_insert_with(prepare);
            let builder = Builder::before(inst);
            let dividend = builder.freeze(inst.operand(0));
            let quotient = reciprocal.divide(&builder, dividend);
            let remainder = || builder.sub(dividend, builder.mul(quotient, reciprocal.divisor));
            replaced.push((inst, if is_quotient { quotient } else { remainder() }));
            function.changed();
        }
    }
    audit::replace_all(function, &replaced, "the division gives what has replaced it");
    tidy::erase_unused(replaced.into_iter().map(|(old, _)| old));
}

/// What a loop's divisions have around them. It is worked out once, since they may be many.
#[derive(Clone, Copy)]
struct Surroundings {
    is_long: bool,
    has_other_work: bool,
    looks_vectorizable: bool,
}

impl Surroundings {
    fn of(model: &mut Model, l: &Loop) -> Surroundings {
        let divides = |inst: &Value| {
            matches!(inst.opcode(), Some(Opcode::UDiv | Opcode::SDiv | Opcode::URem | Opcode::SRem))
        };
        let divisions = model.context.flow.own_instructions(l).filter(divides).count() as f64;
        let trips = work::trips(model, l.id);
        Surroundings {
            is_long: trips >= FEWEST_DIVISIONS,
            has_other_work: work::of_loop(model, l) > DIVISION_SHADOW * divisions * trips,
            looks_vectorizable: vectors::looks_vectorizable(model, l, |_| false),
        }
    }

    /// Whether the divider is what limits the loop. A narrow division among much other work runs
    /// beside that work, and its replacement would only compete with it for registers.
    fn waits_for(self, context: Context, l: &Loop, inst: Value) -> bool {
        !self.has_other_work
            || self.looks_vectorizable
            || inst.ty().int_width() == Some(64)
            || vectors::feeds_itself(context.flow, l, inst).unwrap_or(false)
    }
}
