//! Reciprocals: division by an invariant as a multiplication.
//!
//! Both forms are exact for every divisor, 1, -1 and the most negative included. A divisor of 0 is
//! prepared as 1, so that a loop that never divides does not trap. test-ir/exhaustive tries all
//! 8-bit operands.

use crate::arith::{Machine, long_division};
use crate::llvm::{Builder, Opcode, Predicate, Sign, Value};
use crate::rewrite::code::Code;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    /// A multiplier of the operands' width, and shifts: figures 4.1 and 5.1 of Granlund and
    /// Montgomery, "Division by invariant integers using multiplication" (1994).
    SameWidth,
    /// The same, prepared by long division, since the target cannot divide at twice the width.
    SameWidthByHalves,
    /// A multiplier of twice their width, and no shifts.
    DoubleWidth,
}

impl Form {
    /// The best form that needs no run-time library. One wide multiplication is the quickest way
    /// for a narrow scalar, but vectors have none.
    pub fn choose(machine: Machine, width: u32, for_vectors: bool) -> Option<Form> {
        let Machine { multiplies, divides, .. } = machine;
        match (2 * width <= multiplies, 2 * width <= divides) {
            (true, true) if 4 * width <= multiplies && !for_vectors => Some(Form::DoubleWidth),
            (true, true) => Some(Form::SameWidth),
            (true, false) if width <= divides => Some(Form::SameWidthByHalves),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Reciprocal {
    sign: Sign,
    /// Frozen.
    pub divisor: Value,
    multiplier: Value,
    /// For the same-width form: an adjustment, and the last shift. The adjustment is the first
    /// shift if unsigned, and if signed all ones for a negative divisor.
    shifts: Option<[Value; 2]>,
}

/// The size of a divisor as an unsigned number, and 1 for 0.
pub fn magnitude(builder: &Builder, divisor: Value, sign: Sign) -> Value {
    let size = match sign {
        Sign::Signed => builder.intrinsic("abs", &[divisor, builder.boolean(false)]),
        Sign::Unsigned => divisor,
    };
    builder.intrinsic("umax", &[size, divisor.ty().constant(1)])
}

impl Reciprocal {
    pub fn prepare(at: Value, divisor: Value, sign: Sign, form: Form) -> Reciprocal {
        let builder = &Builder::before(at);
        let divisor = builder.freeze(divisor);
        let (multiplier, shifts) = match form {
            Form::SameWidth | Form::SameWidthByHalves => same_width(at, divisor, sign, form),
            Form::DoubleWidth => (double_width(builder, divisor, sign), None),
        };
        Reciprocal { sign, divisor, multiplier: multiplier.named("tl.reciprocal"), shifts }
    }

    pub fn divide(&self, builder: &Builder, n: Value) -> Value {
        let Some([adjustment, shift]) = self.shifts else {
            let wide = builder.resize(n, self.multiplier.ty(), self.sign);
            let quotient = match self.sign {
                Sign::Unsigned => self.high_half(builder, builder.add(wide, wide.ty().constant(1))),
                Sign::Signed => {
                    let floor = self.high_half(builder, builder.mul(wide, wide.ty().constant(4)));
                    builder.sub(floor, sign_mask(builder, floor))
                }
            };
            return builder.resize(quotient, n.ty(), self.sign);
        };
        let high = self.high_half(builder, n);
        match self.sign {
            Sign::Unsigned => {
                let half = builder.binary(Opcode::LShr, builder.sub(n, high), adjustment);
                builder.binary(Opcode::LShr, builder.add(high, half), shift)
            }
            Sign::Signed => {
                let floor = builder.binary(Opcode::AShr, builder.add(n, high), shift);
                with_sign(builder, builder.sub(floor, sign_mask(builder, n)), adjustment)
            }
        }
    }

    /// The high half of the product with the multiplier.
    fn high_half(&self, builder: &Builder, n: Value) -> Value {
        let wide = builder.int_type(2 * width(n));
        let [a, b] = [n, self.multiplier].map(|value| builder.resize(value, wide, self.sign));
        let high = builder.binary(Opcode::LShr, builder.mul(a, b), wide.constant(width(n).into()));
        builder.resize(high, n.ty(), self.sign)
    }
}

/// With `N` bits and `2^(l-1) < |d| <= 2^l`, the multiplier is `2^(N+l) / |d| + 1` for unsigned
/// division and `2^(N+l-1) / |d| + 1` for signed, where `l >= 1`. Both are kept modulo `2^N`.
fn same_width(at: Value, divisor: Value, sign: Sign, form: Form) -> (Value, Option<[Value; 2]>) {
    let (builder, ty, width) = (&Builder::before(at), divisor.ty(), width(divisor));
    let one = ty.constant(1);
    let size = magnitude(builder, divisor, sign);
    let zeros = builder.intrinsic("ctlz", &[builder.sub(size, one), builder.boolean(false)]);
    let bits = builder.sub(ty.constant(width.into()), zeros);
    let shift = builder.intrinsic("usub.sat", &[bits, one]);
    let half = builder.binary(Opcode::Shl, one, shift);
    let (high, adjustment) = match sign {
        // Taking `|d|` off changes the quotient by `2^N`, and keeps the dividend in `2N` bits.
        Sign::Unsigned => {
            let adjustment = builder.sub(bits, shift);
            (builder.sub(builder.binary(Opcode::Shl, half, adjustment), size), adjustment)
        }
        // For a divisor of 1 the quotient is `2^N`, which is the same as 0.
        Sign::Signed => {
            let is_one = builder.compare(Predicate::Equal, size, one);
            (builder.select(is_one, ty.constant(0), half), sign_mask(builder, divisor))
        }
    };
    let quotient = if form == Form::SameWidthByHalves {
        let zeros = builder.intrinsic("ctlz", &[size, builder.boolean(false)]);
        long_division(&mut Code { at, leaves: () }, [high, size, zeros], width)
    } else {
        let wide = builder.int_type(2 * width);
        let [high, size] = [high, size].map(|value| builder.resize(value, wide, Sign::Unsigned));
        let dividend = builder.binary(Opcode::Shl, high, wide.constant(width.into()));
        builder.resize(builder.binary(Opcode::UDiv, dividend, size), ty, sign)
    };
    (builder.add(quotient, one), Some([adjustment, shift]))
}

/// Unsigned, with `N` bits: `m = (2^2N - 1) / d`. Then `m * (n + 1) / 2^2N` is below `(n + 1) / d`
/// by more than 0 and at most `1 / d`, so its floor is the quotient.
///
/// Signed: `m = 2^(2N-2) / |d| + 1`, with the divisor's sign. Then `m * 4n / 2^2N` is further from
/// zero than `n / d` by more than 0 and less than `1 / |d|`, so its floor is the quotient, or for a
/// negative one 1 less. The error reaches `1 / |d|` only for a power of two that divides `n`.
fn double_width(builder: &Builder, divisor: Value, sign: Sign) -> Value {
    let wide = builder.int_type(2 * width(divisor));
    let size = builder.resize(magnitude(builder, divisor, sign), wide, Sign::Unsigned);
    if sign == Sign::Unsigned {
        return builder.binary(Opcode::UDiv, wide.constant(-1), size);
    }
    let quotient = builder.binary(Opcode::UDiv, wide.constant(1 << (2 * width(divisor) - 2)), size);
    let is_negative = sign_mask(builder, builder.resize(divisor, wide, sign));
    with_sign(builder, builder.add(quotient, wide.constant(1)), is_negative)
}

fn width(value: Value) -> u32 {
    value.ty().int_width().expect("an integer")
}

/// -1 for a negative value, and 0 for any other.
fn sign_mask(builder: &Builder, value: Value) -> Value {
    builder.binary(Opcode::AShr, value, value.ty().constant((width(value) - 1).into()))
}

/// `value`, negated if `mask` is -1.
fn with_sign(builder: &Builder, value: Value, mask: Value) -> Value {
    builder.sub(builder.binary(Opcode::Xor, value, mask), mask)
}
