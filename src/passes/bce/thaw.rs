//! Removing the freezes in loops that have nothing to freeze.
//!
//! LLVM freezes a condition when it unswitches a loop, and then pushes the freeze into the
//! arithmetic, where it hides the index from the range engine. If its operand is neither poison nor
//! undef, a freeze is a plain copy.

use crate::analysis::failures::Failures;
use crate::analysis::flow::Flow;
use crate::analysis::range::{Context, Model};
use crate::analysis::{effects, operands};
use crate::llvm::{Function, Opcode, Value};

/// How far the sources of a value are followed.
const DEEPEST: u32 = 16;

pub fn run(function: &mut Function, flow: &Flow, failures: &Failures) {
    let mut model = Model::new(Context::new(function, flow, failures), None);
    let nests = flow.loops().iter().filter(|l| l.depth == 1);
    let checked =
        nests.filter(|l| l.blocks.iter().any(|&block| failures.any_check(block).is_some()));
    let is_idle = |&inst: &Value| {
        inst.is(Opcode::Freeze)
            && is_never_undef(inst.operand(0))
            && model.before(inst).is_defined(inst.operand(0))
    };
    let idle: Vec<Value> = checked.flat_map(|l| l.instructions()).filter(is_idle).collect();
    for freeze in idle {
        freeze.replace(freeze.operand(0));
        function.canonicalised();
    }
}

/// Arithmetic on integers makes poison at worst. Only a load, a call or an argument brings undef.
fn is_never_undef(value: Value) -> bool {
    let is_arithmetic = |value: Value| {
        let is_number = |v: Value| v.ty().is_int() || effects::is_arithmetic_call(v);
        is_number(value)
            && !value.is(Opcode::Freeze)
            && (value.is(Opcode::Phi) || effects::is_repeatable(value))
    };
    let sources = operands::within([value], DEEPEST, is_arithmetic);
    sources.iter().all(|&source| match is_arithmetic(source) {
        true => source.operands().all(|operand| sources.contains(&operand)),
        false => source.is_well_defined(),
    })
}
