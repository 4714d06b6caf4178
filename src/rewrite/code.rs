//! The operations of `arith`, as instructions. None carries a flag.

use crate::arith::{AtomId, Emitter, Operation, Sign};
use crate::llvm::{Builder, Opcode, Order, Predicate, Value};

/// Where the numbers come from that atoms stand for.
pub trait Leaves {
    /// An integer that is available before `at`, and how to read it.
    fn bits(&mut self, atom: AtomId, at: Value) -> (Value, Sign);
}

/// For code that has no atoms.
impl Leaves for () {
    fn bits(&mut self, _: AtomId, _: Value) -> (Value, Sign) {
        panic!("the code has no atoms")
    }
}

/// Writes instructions before `at`.
pub struct Code<L> {
    pub at: Value,
    pub leaves: L,
}

impl<L: Leaves> Emitter for Code<L> {
    type Value = Value;

    fn constant(&mut self, number: i128, width: u32) -> Value {
        self.at.ty().sibling_int(width).constant(number)
    }

    fn leaf(&mut self, atom: AtomId, width: u32) -> Value {
        let (bits, sign) = self.leaves.bits(atom, self.at);
        self.resize(bits, width, sign)
    }

    fn apply(&mut self, operation: Operation, a: Value, b: Value) -> Value {
        let builder = Builder::before(self.at);
        let compare = |predicate: Predicate| match a.is_constant() {
            true => builder.compare(predicate.swapped(), b, a),
            false => builder.compare(predicate, a, b),
        };
        match operation {
            Operation::Add => builder.add(a, b),
            Operation::Sub => builder.sub(a, b),
            Operation::Mul => builder.mul(a, b),
            Operation::And => builder.and(a, b),
            Operation::Or => builder.or(a, b),
            Operation::ShiftLeft => builder.binary(Opcode::Shl, a, b),
            Operation::ShiftRight => builder.binary(Opcode::LShr, a, b),
            Operation::Divide => builder.binary(Opcode::UDiv, a, b),
            Operation::Max(Sign::Signed) => builder.intrinsic("smax", &[a, b]),
            Operation::Max(Sign::Unsigned) => builder.intrinsic("umax", &[a, b]),
            Operation::Greater(sign) => compare(Predicate::Ordered(sign, Order::Greater)),
            Operation::AtLeast(sign) => compare(Predicate::Ordered(sign, Order::GreaterOrEqual)),
        }
    }

    fn checked(&mut self, operation: Operation, sign: Sign, operands: [Value; 2]) -> [Value; 2] {
        let (builder, letter) =
            (Builder::before(self.at), if sign == Sign::Signed { 's' } else { 'u' });
        let name = if matches!(operation, Operation::Add) { "add" } else { "mul" };
        let pair = builder.intrinsic(&format!("{letter}{name}.with.overflow"), &operands);
        [builder.field(pair, 0), builder.not(builder.field(pair, 1))]
    }

    fn select(&mut self, bit: Value, a: Value, b: Value) -> Value {
        Builder::before(self.at).select(bit, a, b)
    }

    fn not(&mut self, bit: Value) -> Value {
        Builder::before(self.at).not(bit)
    }

    fn resize(&mut self, value: Value, width: u32, sign: Sign) -> Value {
        Builder::before(self.at).resize(value, value.ty().sibling_int(width), sign)
    }
}
