//! Division of data by an invariant, as a multiplication and shifts.
//!
//! The reciprocal is prepared before the outermost loop in which the divisor is invariant. It is
//! exact for every divisor, 1, -1 and the most negative included. A divisor of 0 is prepared as 1,
//! so that a loop that never divides does not trap. test-ir/exhaustive tries all 8-bit operands.
//!
//! The formulas are figures 4.1 and 5.1 of Granlund and Montgomery, "Division by invariant
//! integers using multiplication" (1994).

use super::Refusal;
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

/// The size of a divisor as an unsigned number, and 1 for 0.
pub fn magnitude(builder: &Builder, divisor: Value, sign: Sign) -> Value {
    let size = match sign {
        Sign::Signed => builder.intrinsic("abs", &[divisor, builder.boolean(false)]),
        Sign::Unsigned => divisor,
    };
    builder.intrinsic("umax", &[size, divisor.ty().constant(1)])
}

/// The reciprocals made so far, by the loop that each stands before.
pub type Reciprocals = Map<(LoopId, Value, Sign), Reciprocal>;

#[derive(Clone, Copy)]
pub struct Reciprocal {
    sign: Sign,
    divisor: Value,
    multiplier: Value,
    /// Unsigned: the first of two shifts. Signed: all ones if the divisor is negative.
    adjustment: Value,
    shift: Value,
}

pub fn run(context: Context, l: &Loop, options: &Options, reciprocals: &mut Reciprocals) {
    let mut model = Model::new(context, Some(l.id));
    let mut replaced = Vec::new();
    for division in by_invariants(&mut model, l) {
        let Division { inst, sign, is_quotient } = division;
        let outermost = match plan(&mut model, l, inst, options) {
            Ok(outermost) => outermost,
            Err(refusal) => {
                refusal.report(context.function, l.site_of(inst));
                continue;
            }
        };
        let message = "division by an invariant reduced to a multiplication and shifts";
        context.function.passed(l.site_of(inst), "DivisionMultiplied", message);
        let reciprocal =
            *reciprocals.entry((outermost, inst.operand(1), sign)).or_insert_with(|| {
                let preheader = context.flow[outermost].preheader.expect("the plan checked it");
                let mut expander = Expander::new(&model, outermost, preheader.terminator());
                Reciprocal::prepare(&expander.builder(), expander.value(inst.operand(1)), sign)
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
fn plan(model: &mut Model, l: &Loop, inst: Value, options: &Options) -> Result<LoopId, Refusal> {
    let Context { function, flow, .. } = model.context;
    let is_wide = inst.ty().int_width() == Some(64);
    if is_wide && (function.pointer_width() < 64 || function.has_attribute("no-builtins")) {
        return Err(Refusal::NoWideDivision);
    }
    let around = flow.outwards(Some(l.id)).take_while(|&id| {
        flow[id].preheader.is_some() && model.is_invariant_value(inst.operand(1), id)
    });
    let outermost = around.last().unwrap_or(l.id);
    // A loop with no count, such as one that prints digits, tends to be short.
    let is_long = !model.exit_counts(l.id).is_empty() && cost::trips(model, l.id) >= FEWEST_TRIPS;
    let is_frequent = !is_wide || flow.runs_every_iteration(l.id, inst.home());
    let pays = (outermost != l.id || is_long && is_frequent) && !cost::is_cold(function, l);
    if pays || options.forced() { Ok(outermost) } else { Err(Refusal::FewDivisions) }
}

impl Reciprocal {
    /// With `N` bits and `2^(l-1) < |d| <= 2^l`, the multiplier is `2^(N+l) / |d| + 1` for unsigned
    /// division and `2^(N+l-1) / |d| + 1` for signed, where `l >= 1`. Both are kept modulo `2^N`.
    fn prepare(builder: &Builder, divisor: Value, sign: Sign) -> Reciprocal {
        let (ty, divisor) = (divisor.ty(), builder.freeze(divisor));
        let width = ty.int_width().expect("an integer");
        let (wide, one) = (builder.int_type(2 * width), ty.constant(1));
        let widen = |value| builder.resize(value, wide, Sign::Unsigned);
        let size = magnitude(builder, divisor, sign);
        let zeros = builder.intrinsic("ctlz", &[builder.sub(size, one), builder.boolean(false)]);
        let bits = builder.sub(ty.constant(width.into()), zeros);
        let shift = builder.intrinsic("usub.sat", &[bits, one]);
        let power = |exponent| builder.binary(Opcode::Shl, wide.constant(1), widen(exponent));
        let (high, adjustment) = match sign {
            // Taking `|d|` off changes the quotient by `2^N`, and keeps the dividend in `2N` bits.
            Sign::Unsigned => (builder.sub(power(bits), widen(size)), builder.sub(bits, shift)),
            Sign::Signed => (power(shift), sign_mask(builder, divisor)),
        };
        let dividend = builder.binary(Opcode::Shl, high, wide.constant(width.into()));
        let quotient =
            builder.resize(builder.binary(Opcode::UDiv, dividend, widen(size)), ty, sign);
        let multiplier = builder.add(quotient, one).named("tl.reciprocal");
        Reciprocal { sign, divisor, multiplier, adjustment, shift }
    }

    fn divide(&self, builder: &Builder, n: Value) -> Value {
        let width = n.ty().int_width().expect("an integer");
        let wide = builder.int_type(2 * width);
        let [a, b] = [n, self.multiplier].map(|value| builder.resize(value, wide, self.sign));
        let high = builder.binary(Opcode::LShr, builder.mul(a, b), wide.constant(width.into()));
        let high = builder.resize(high, n.ty(), self.sign);
        match self.sign {
            Sign::Unsigned => {
                let half = builder.binary(Opcode::LShr, builder.sub(n, high), self.adjustment);
                builder.binary(Opcode::LShr, builder.add(high, half), self.shift)
            }
            Sign::Signed => {
                let floor = builder.binary(Opcode::AShr, builder.add(n, high), self.shift);
                let quotient = builder.sub(floor, sign_mask(builder, n));
                builder.sub(builder.binary(Opcode::Xor, quotient, self.adjustment), self.adjustment)
            }
        }
    }
}

/// -1 for a negative value, and 0 for any other.
fn sign_mask(builder: &Builder, value: Value) -> Value {
    let top = value.ty().int_width().expect("an integer") - 1;
    builder.binary(Opcode::AShr, value, value.ty().constant(top.into()))
}
