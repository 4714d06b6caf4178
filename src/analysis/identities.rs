//! Instructions that equal a constant or a value already at hand.
//!
//! No identity here rests on a flag, and none holds for floating point. Each result is at least as
//! defined as the instruction that it stands for: `x * 0` is poison if `x` is, and `0` never is.

use super::effects;
use crate::llvm::{Block, Function, Opcode, Order, Predicate, Value};

/// A constant, or a value that dominates `inst`, that can take its place.
pub fn simpler(function: &Function, inst: Value) -> Option<Value> {
    if inst.is(Opcode::Phi) {
        return sole_input(inst, |_| true);
    }
    let constant = || {
        let foldable = inst.operands().all(Value::is_constant) && effects::is_computation(inst);
        foldable.then(|| function.fold_constant(inst)).flatten()
    };
    constant().or_else(|| identity(inst)).filter(|&value| value != inst && value.ty() == inst.ty())
}

/// The one value that a phi takes, besides itself, over the edges from blocks that `may_run`.
/// `undef` counts as a value: `phi(x, undef)` is not `x`, which may be poison.
pub fn sole_input(phi: Value, may_run: impl Fn(Block) -> bool) -> Option<Value> {
    let mut inputs = phi.incoming().filter(|&(value, from)| value != phi && may_run(from));
    let (first, _) = inputs.next()?;
    inputs.all(|(value, _)| value == first).then_some(first)
}

pub fn is_commutative(opcode: Opcode) -> bool {
    use Opcode::*;
    matches!(opcode, Add | Mul | And | Or | Xor | FAdd | FMul)
}

fn identity(inst: Value) -> Option<Value> {
    use Opcode::*;
    match inst.opcode()? {
        opcode @ (Add | Sub | Mul | And | Or | Xor | Shl | LShr | AShr | UDiv | SDiv | URem
        | SRem)
            if inst.ty().is_int() =>
        {
            let (a, b) = (inst.operand(0), inst.operand(1));
            let swapped = || is_commutative(opcode).then(|| arithmetic(opcode, b, a)).flatten();
            arithmetic(opcode, a, b).or_else(swapped)
        }
        ICmp if inst.ty().is_int() => comparison(inst),
        Select => {
            let [condition, a, b] = [0, 1, 2].map(|index| inst.operand(index));
            match (condition.as_int(), a.as_int(), b.as_int()) {
                (Some(0), ..) => Some(b),
                (Some(_), ..) => Some(a),
                (_, Some(-1), Some(0)) if inst.ty() == condition.ty() => Some(condition),
                _ => (a == b).then_some(a),
            }
        }
        // `simpler` checks that the type is the one from before the extension.
        Trunc => extended(inst.operand(0)),
        BitCast => Some(inst.operand(0)),
        Freeze => Some(inst.operand(0)).filter(|value| value.is_well_defined()),
        GetElementPtr => {
            inst.operands().skip(1).all(|index| index.as_int() == Some(0)).then(|| inst.operand(0))
        }
        _ => None,
    }
}

fn extended(value: Value) -> Option<Value> {
    (value.is(Opcode::ZExt) || value.is(Opcode::SExt)).then(|| value.operand(0))
}

fn arithmetic(opcode: Opcode, a: Value, b: Value) -> Option<Value> {
    use Opcode::*;
    match (opcode, b.as_int()) {
        (Add | Sub | Or | Xor | Shl | LShr | AShr, Some(0)) => Some(a),
        (Mul | UDiv | SDiv, Some(1)) | (And, Some(-1)) => Some(a),
        (Mul | And, Some(0)) | (Or, Some(-1)) => Some(b),
        (URem | SRem, Some(1)) => Some(a.ty().constant(0)),
        (Sub | Xor, _) if a == b => Some(a.ty().constant(0)),
        (And | Or, _) if a == b => Some(a),
        // (x - b) + b, (x + b) - b, (b + x) - b and (x ^ b) ^ b are x, modulo the width.
        (Add, _) if a.is(Sub) && a.operand(1) == b => Some(a.operand(0)),
        (Sub, _) if a.is(Add) && a.operand(1) == b => Some(a.operand(0)),
        (Sub, _) if a.is(Add) && a.operand(0) == b => Some(a.operand(1)),
        (Xor, _) if a.is(Xor) && a.operand(1) == b => Some(a.operand(0)),
        _ => None,
    }
}

fn comparison(inst: Value) -> Option<Value> {
    let (predicate, a, b) = inst.as_comparison()?;
    if a == b {
        use {Order::*, Predicate::*};
        let holds = matches!(predicate, Equal | Ordered(_, LessOrEqual | GreaterOrEqual));
        return Some(inst.ty().constant(holds.into()));
    }
    // C widens a truth value to `int` and tests it against zero again.
    extended(a).filter(|_| predicate == Predicate::NotEqual && b.as_int() == Some(0))
}
