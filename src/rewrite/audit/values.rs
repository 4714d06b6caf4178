//! Testing that a value equals the one that replaces it.
//!
//! The two may differ where the old one is poison, which hardware does not show. So each value that
//! it is computed from gets a *shadow*: a bit that says whether a promise was broken on the way.

use super::{AUDIT, marked, message, test};
use crate::analysis::{effects, operands};
use crate::arith::Interval;
use crate::llvm::{Builder, Flag, Function, Map, Opcode, Order, Predicate, Set, Sign, Value};

/// How far shadows follow operands. What is further away may be poison.
const DEEPEST: u32 = 48;
/// A shadow at the end of a longer path through those values says that it may be poison.
const LONGEST_PATH: u32 = 200;

/// Values that are about to be replaced, each with its shadow if the pass is audited.
pub struct Replacement(Vec<Value>);

/// [`Replacement::prepare`], and [`Replacement::apply`] at once.
pub fn replace_all(function: &Function, pairs: &[(Value, Value)], claim: &str) {
    Replacement::prepare(function, pairs.iter().map(|&(old, _)| old)).apply(function, pairs, claim);
}

impl Replacement {
    /// Call it while the old values still have all that the plan read: their flags and metadata.
    pub fn prepare(function: &Function, old: impl Iterator<Item = Value>) -> Replacement {
        let old: Vec<Value> = old.filter(|_| function.is_audited()).collect();
        let is_computed = |value: Value| value.is(Opcode::Phi) || effects::is_pure(value);
        let near = operands::within(old.iter().copied(), DEEPEST, is_computed);
        let mut shadows = Shadows { function, near, known: Map::default() };
        Replacement(old.iter().map(|&old| shadows.of(old, LONGEST_PATH)).collect())
    }

    /// Replaces all uses of each old value with the new one, which is available just after it. An
    /// audit keeps the old one, to compare.
    pub fn apply(self, function: &Function, pairs: &[(Value, Value)], claim: &str) {
        pairs.iter().for_each(|&(old, new)| old.replace_all_uses(new));
        for (&(old, new), is_poison) in pairs.iter().zip(self.0) {
            let in_block = [old, new, is_poison].into_iter().filter(|v| v.block() == old.block());
            let last = in_block.reduce(|a, b| if a.comes_before(b) { b } else { a }).unwrap_or(old);
            // Only the audit uses it now, so no later pass needs to improve it.
            old.mark(AUDIT);
            let Some(at) = after(last) else { continue };
            test(at, &message(function, old, claim), |builder| {
                let bits = |value: Value| match function.store_size(value.ty()) {
                    Some(size) if value.ty().is_float() => {
                        builder.cast(Opcode::BitCast, value, builder.int_type(8 * size as u32))
                    }
                    _ => value,
                };
                either(builder, is_poison, builder.compare(Predicate::Equal, bits(old), bits(new)))
            });
        }
    }
}

/// The first place for an instruction that uses `inst`.
fn after(inst: Value) -> Option<Value> {
    if inst.is(Opcode::Phi) { inst.parent().insertion_point() } else { inst.next() }
}

/// `a || b`, where `b` may be poison if `a` is true.
fn either(builder: &Builder, a: Value, b: Value) -> Value {
    match (a.as_int(), b.as_int()) {
        (Some(0), _) => b,
        (_, Some(0)) => a,
        _ => builder.select(a, builder.boolean(true), b),
    }
}

struct Shadows<'s> {
    function: &'s Function,
    near: Set<Value>,
    known: Map<Value, Value>,
}

impl Shadows<'_> {
    fn of(&mut self, value: Value, room: u32) -> Value {
        let (never, ty) = (value.ty().sibling_int(1).constant(0), value.ty());
        let is_scalar = ty.is_int() || ty.is_pointer() || ty.is_float();
        let is_followed =
            is_scalar || effects::is_arithmetic_call(value) && value.operand(0).ty().is_int();
        if let Some(&known) = self.known.get(&value) {
            return known;
        } else if value.is(Opcode::Freeze) || !is_followed && !effects::is_pure(value) {
            return never;
        } else if room == 0
            || value.is_constant()
            || !is_followed
            || !self.near.contains(&value)
            || has_other_poison(value)
        {
            return never.ty().constant((!value.is_well_defined()).into());
        } else if value.is(Opcode::Phi) {
            let phi = Builder::phi(value.parent(), never.ty());
            phi.mark(AUDIT);
            self.known.insert(value, phi);
            let entries: Vec<_> = value.incoming().collect();
            entries.into_iter().for_each(|(v, from)| phi.add_incoming(self.of(v, room - 1), from));
            return phi;
        }
        let operands = value.operands().filter(|_| effects::is_pure(value));
        let inputs: Vec<Value> = operands.map(|operand| self.of(operand, room - 1)).collect();
        // The search may have come round a loop to this value already.
        if let Some(&known) = self.known.get(&value) {
            return known;
        }
        let at = if value.is_instruction() {
            value.next()
        } else {
            self.function.entry().insertion_point()
        };
        let Some(at) = at else { return never.ty().constant((!value.is_well_defined()).into()) };
        let shadow = marked(at, |builder| {
            let mut causes = match inputs[..] {
                [condition, a, b] if value.is(Opcode::Select) => {
                    vec![condition, builder.select(value.operand(0), a, b)]
                }
                _ => inputs,
            };
            causes.extend(broken_flags(builder, value));
            causes.extend(self.out_of_range(builder, value));
            causes.extend(self.wraps_round(builder, value));
            causes.into_iter().fold(never, |a, b| either(builder, a, b))
        });
        self.known.insert(value, shadow);
        shadow
    }

    /// Whether an `inbounds` address has passed an end of the address space.
    fn wraps_round(&self, builder: &Builder, gep: Value) -> Option<Value> {
        let (constant, indices) =
            self.function.gep_offset(gep).filter(|_| gep.has(Flag::InBounds))?;
        let (width, wide) =
            (self.function.width(gep.ty()).filter(|&w| w <= 64)?, builder.int_type(128));
        let base = builder
            .add(builder.cast(Opcode::PtrToInt, gep.operand(0), wide), wide.constant(constant));
        let address = indices.into_iter().fold(base, |sum, (index, scale)| {
            builder.add(
                sum,
                builder.mul(builder.resize(index, wide, Sign::Signed), wide.constant(scale)),
            )
        });
        let beyond = Predicate::Ordered(Sign::Unsigned, Order::GreaterOrEqual);
        Some(builder.compare(beyond, address, wide.constant(1 << width)))
    }

    /// Whether a value is outside the range that LLVM knows, from whatever promise.
    fn out_of_range(&self, builder: &Builder, value: Value) -> Vec<Value> {
        let Some(width) = value.ty().int_width().filter(|&width| width <= 64) else {
            return Vec::new();
        };
        let outside = |sign| {
            let (low, high) = self.function.known_range(value, sign);
            (Interval::new(low, high) != Interval::of_type(width, sign)).then(|| {
                let offset = builder.sub(builder.freeze_anyway(value), value.ty().constant(low));
                let above = Predicate::Ordered(Sign::Unsigned, Order::Greater);
                builder.compare(above, offset, value.ty().constant(high - low))
            })
        };
        Sign::BOTH.into_iter().filter_map(outside).collect()
    }
}

/// Whether a computation may make poison in a way that no shadow tests for, as `abs` can.
fn has_other_poison(value: Value) -> bool {
    use Opcode::*;
    let is_tested = matches!(
        value.opcode(),
        Some(
            Add | Sub
                | Mul
                | Shl
                | LShr
                | AShr
                | UDiv
                | SDiv
                | Or
                | Trunc
                | ZExt
                | UIToFP
                | GetElementPtr
        )
    );
    !is_tested && !value.ty().is_float() && effects::is_pure(value) && value.may_make_poison()
}

/// For each way in which an operation on integers makes poison, whether it has.
fn broken_flags(builder: &Builder, inst: Value) -> Vec<Value> {
    use Opcode::*;
    let (a, b) = (|| inst.operand(0), || inst.operand(1));
    let differs = |x, y| builder.compare(Predicate::NotEqual, x, y);
    let below = |sign, x, y| builder.compare(Predicate::Ordered(sign, Order::Less), x, y);
    let mut broken = Vec::new();
    if inst.has(Flag::NonNegative) {
        broken.push(below(Sign::Signed, a(), a().ty().constant(0)));
    }
    let (Some(opcode), Some(width)) = (inst.opcode(), inst.ty().int_width()) else {
        return broken;
    };
    if matches!(opcode, Shl | LShr | AShr) {
        broken.push(below(Sign::Unsigned, inst.ty().constant((width - 1).into()), b()));
    }
    for sign in Sign::BOTH.into_iter().filter(|sign| inst.has(sign.no_wrap())) {
        let widen = |value| builder.resize(value, builder.int_type(2 * width), sign);
        let whole =
            if opcode == Trunc { a() } else { builder.binary(opcode, widen(a()), widen(b())) };
        let kept = builder.resize(builder.resize(whole, inst.ty(), sign), whole.ty(), sign);
        broken.push(differs(whole, kept));
    }
    if inst.has(Flag::Exact) {
        let undo = if matches!(opcode, LShr | AShr) { Shl } else { Mul };
        broken.push(differs(builder.binary(undo, builder.binary(opcode, a(), b()), b()), a()));
    }
    if inst.has(Flag::Disjoint) {
        broken.push(differs(builder.and(a(), b()), inst.ty().constant(0)));
    }
    broken
}
