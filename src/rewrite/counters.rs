//! Merging the steps of a counter: `(i + c) + c` becomes `i + 2c`, for integers and for pointers.
//!
//! In an unrolled loop this makes each copy's counter an offset from the first, so that the copies
//! do not wait for each other and only the last step is left to execute.

use crate::llvm::{Builder, Function, Opcode, Sign, Value};

/// `inst` as a value and a constant amount added to it, in bytes for a pointer.
fn as_step(function: &Function, inst: Value) -> Option<(Value, i128)> {
    let width = function.width(inst.ty()).filter(|&width| (2..=64).contains(&width))?;
    let amount = match inst.opcode()? {
        Opcode::Add => inst.operand(1).as_int()?,
        Opcode::Sub => -inst.operand(1).as_int()?,
        _ if inst.operands().skip(1).any(|index| index.ty().int_width() > Some(width)) => {
            return None;
        }
        _ => function.gep_offset(inst).filter(|(_, indices)| indices.is_empty())?.0,
    };
    Some((inst.operand(0), amount))
}

/// Merges `inst` with the step before it, if both are constant steps. The sum is right modulo the
/// width. If neither step overflowed as a signed integer, their true sum does not either, so
/// `nsw` stays provided that the new constant fits. Every other flag goes.
pub fn merge_steps(function: &Function, inst: Value) {
    let Some((middle, second)) = inst.block().and_then(|_| as_step(function, inst)) else { return };
    let Some((start, first)) = as_step(function, middle) else { return };
    let (builder, Some(total)) = (Builder::before(inst), first.checked_add(second)) else { return };
    let amount =
        builder.int_type(function.width(inst.ty()).expect("a step has one")).constant(total);
    let merged = if inst.ty().is_pointer() {
        builder.offset(start, amount)
    } else {
        builder.add(start, amount)
    };
    let is_exact = [inst, middle].iter().all(|step| step.has(Sign::Signed.no_wrap()));
    if merged != start && is_exact && amount.as_int() == Some(total) {
        merged.with_no_wrap(Sign::Signed);
    }
    let name = inst.name();
    inst.replace(merged);
    merged.named(&name);
    function.changed();
}
