//! Floating-point strength reduction.
//!
//! `x / c` becomes `x * (1 / c)`, which rounds differently and so needs `arcp`. `(double)i * c`
//! becomes a running sum only if every sum is exact. Otherwise the errors would add up, which no
//! fast-math flag excuses: a `float` sum in the end stops growing.

use super::{Refusal, recurrence};
use crate::analysis::failures::Failures;
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::range::{Context, Model};
use crate::arith::{Interval, Poly};
use crate::llvm::{Builder, Flag, Function, Opcode, Sign, Value};
use crate::rewrite::expand::Expander;
use crate::rewrite::{audit, tidy};

pub fn run(function: &mut Function, flow: &Flow, failures: &Failures, l: &Loop) {
    let is_fixed = |value| !flow.defines(l.id, value);
    for inst in flow.own_instructions(l).filter(|inst| inst.ty().is_float()).collect::<Vec<_>>() {
        if inst.is(Opcode::FDiv) && is_fixed(inst.operand(1)) {
            hoist_reciprocal(function, l, inst);
        } else if inst.is(Opcode::FMul) && inst.block().is_some() && !l.asks_for_vectors() {
            let [a, b] = [inst.operand(0), inst.operand(1)];
            let (converted, factor) = if is_fixed(a) { (b, a) } else { (a, b) };
            let mut model = Model::new(Context::new(function, flow, failures), Some(l.id));
            match is_fixed(factor).then(|| plan_sum(&mut model, l, converted, factor)).flatten() {
                Some(Ok(counter)) => {
                    let sealed = model.seal();
                    let expander = Expander::new(function, flow, &sealed);
                    sum(function, l, expander, [inst, factor], counter);
                }
                Some(Err(refusal)) => refusal.report(function, l.site_of(inst)),
                None => {}
            }
        }
    }
}

fn hoist_reciprocal(function: &mut Function, l: &Loop, inst: Value) {
    if !inst.has(Flag::Reciprocal) {
        return Refusal::NeedsFastMath.report(function, l.site_of(inst));
    }
    if !function.has_float_unit() {
        return Refusal::NoFloatUnit.report(function, l.site_of(inst));
    }
    let message = "division by an invariant reduced to a multiplication";
    function.passed(l.site_of(inst), "ReciprocalHoisted", message);
    let before = Builder::before(l.preheader.expect("the loop has a preheader").terminator());
    let reciprocal = before.binary(Opcode::FDiv, inst.ty().float_constant(1.0), inst.operand(1));
    let product = Builder::before(inst).binary(
        Opcode::FMul,
        inst.operand(0),
        reciprocal.named("tl.reciprocal"),
    );
    inst.replace(product.with_flags_of(inst));
    function.changed();
}

/// The step and the start of the counter that `converted` is made from, if there is one.
///
/// With `factor = m * 2^e`, every sum is an integer times `2^e`, and so is exact while `i * m` has
/// no more bits than the type's significand. A linear counter lies between its start and its value.
/// A positive factor keeps the sign of zero.
fn plan_sum(
    model: &mut Model,
    l: &Loop,
    converted: Value,
    factor: Value,
) -> Option<Result<[Poly; 2], Refusal>> {
    let sign = match converted.opcode()? {
        Opcode::SIToFP => Sign::Signed,
        Opcode::UIToFP => Sign::Unsigned,
        _ => return None,
    };
    let (counter, significand) = (converted.operand(0), converted.ty().significand_bits());
    let mut place = model.before(converted);
    let (exact, values) = place.supposing(counter, |place| {
        let reading = place.reading(counter, sign);
        Some((place.without_wrap(&reading, l.id)?, place.interval(&reading)))
    })?;
    let values = values.meet(Interval::of_type(model.width(counter)?, sign));
    let polys: [Poly; 2] = model.linear(&exact, l.id).filter(|(step, _)| *step != 0.into())?.into();
    polys.iter().all(|poly| model.can_expand(poly)).then_some(())?;
    if !model.context.function.has_float_unit() {
        return Some(Err(Refusal::NoFloatUnit));
    }
    let limits = model.limits();
    let bits = polys.iter().map(|poly| limits.interval(model.symbols(), poly).bits());
    let bits = bits.fold(values.bits(), u32::max) + 1;
    // Far from the ends of a float's range, nothing overflows or is subnormal.
    let tame = factor.as_float().filter(|factor| (1e-20..1e20).contains(factor));
    let own =
        tame.map(|factor| f64::MANTISSA_DIGITS - (factor.to_bits() | 1 << 52).trailing_zeros());
    Some(own.filter(|own| bits + own <= significand).map(|_| polys).ok_or(Refusal::WouldDrift))
}

fn sum(
    function: &Function,
    l: &Loop,
    mut expander: Expander,
    [inst, factor]: [Value; 2],
    counter: [Poly; 2],
) {
    function.passed(l.site_of(inst), "FloatReduced", "multiplication reduced to a running sum");
    let builder = expander.builder();
    let [step, start] = counter.map(|poly| {
        let whole = expander.poly(&poly, builder.int_type(64));
        builder.binary(Opcode::FMul, builder.cast(Opcode::SIToFP, whole, inst.ty()), factor)
    });
    let sum = recurrence::stepped(l, start, step, "tl.sum");
    audit::replace_all(function, &[(inst, sum)], "the running sum equals the product");
    tidy::erase_unused([inst]);
}
