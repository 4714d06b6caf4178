//! Floating-point strength reduction, which changes rounding and so needs fast-math flags.
//!
//! `x / c` becomes `x * (1 / c)` under `arcp`. `(double)i * c` becomes a running sum under
//! `reassoc`, if `c` cannot be infinite: `0 * inf` would spoil every later sum.

use super::{Refusal, recurrence};
use crate::analysis::flow::Loop;
use crate::analysis::range::{Context, Interval, Model, Poly};
use crate::llvm::{Builder, Flag, Opcode, Sign, Value};
use crate::rewrite::expand::{self, Expander};
use crate::rewrite::tidy;

pub fn run(context: Context, l: &Loop) {
    let Context { function, flow, .. } = context;
    let end = l.preheader.expect("the loop has a preheader").terminator();
    let is_fixed = |value| !flow.defines(l.id, value);
    let divides =
        |inst: Value| inst.is(Opcode::FDiv) && inst.ty().is_float() && is_fixed(inst.operand(1));
    for inst in super::own_instructions(context, l, divides) {
        if !inst.has(Flag::Reciprocal) {
            Refusal::NeedsFastMath.report(function, l.site_of(inst));
            continue;
        }
        function.passed(
            l.site_of(inst),
            "ReciprocalHoisted",
            "division by an invariant reduced to a multiplication",
        );
        let reciprocal = Builder::before(end).binary(
            Opcode::FDiv,
            inst.ty().float_constant(1.0),
            inst.operand(1),
        );
        let product = Builder::before(inst).binary(
            Opcode::FMul,
            inst.operand(0),
            reciprocal.named("tl.reciprocal"),
        );
        inst.replace(product.with_flags_of(inst));
        function.changed();
    }

    for inst in
        super::own_instructions(context, l, |inst| inst.is(Opcode::FMul) && inst.ty().is_float())
    {
        let [a, b] = [inst.operand(0), inst.operand(1)];
        let (converted, factor) = if is_fixed(a) { (b, a) } else { (a, b) };
        let mut model = Model::new(context, Some(l.id));
        let Some(counter) = is_fixed(factor).then(|| counter(&mut model, l, converted)).flatten()
        else {
            continue;
        };
        if !inst.has(Flag::Reassociate) || !inst.has(Flag::NoInfinities) {
            Refusal::NeedsFastMath.report(function, l.site_of(inst));
            continue;
        }
        function.passed(l.site_of(inst), "FloatReduced", "multiplication reduced to a running sum");
        let mut expander = Expander::new(&model, l.id, end);
        let builder = expander.builder();
        let [step, start] = counter.map(|poly| {
            let whole = expander.poly(&poly, builder.int_type(64));
            builder.binary(Opcode::FMul, builder.cast(Opcode::SIToFP, whole, inst.ty()), factor)
        });
        inst.replace_all_uses(recurrence::stepped(l, start, step, "tl.sum"));
        tidy::erase_unused([inst]);
        function.changed();
    }
}

/// The step and the start of the counter that `converted` is made from.
fn counter(model: &mut Model, l: &Loop, converted: Value) -> Option<[Poly; 2]> {
    let sign = match converted.opcode()? {
        Opcode::SIToFP => Sign::Signed,
        Opcode::UIToFP => Sign::Unsigned,
        _ => return None,
    };
    let reading = model.reading(converted.operand(0), sign);
    let exact = model.without_wrap(&reading, l.id, converted.home())?;
    let polys: [Poly; 2] = model.linear(&exact, l.id).filter(|(step, _)| *step != 0.into())?.into();
    let usable = |poly| {
        Interval::of_type(64, Sign::Signed).contains(model.interval(poly))
            && expand::can_expand(model, poly, l.id)
    };
    polys.iter().all(usable).then_some(polys)
}
