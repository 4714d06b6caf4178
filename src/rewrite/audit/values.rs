//! Testing that a value equals the one that replaces it.
//!
//! The two may differ where the old one is poison, which hardware does not show. So each value that
//! it is computed from gets a *shadow*: a bit that says whether a flag has been broken on the way.

use super::{AUDIT, marked, message, test};
use crate::llvm::{Builder, Flag, Function, Map, Opcode, Order, Predicate, Sign, Value};

/// How far shadows follow operands. The range engine follows them no further.
const DEEPEST: u32 = 48;

/// Replaces all uses of each old value with the new one, which is available just after it. An audit
/// keeps the old one, to compare.
pub fn replace_all(function: &Function, pairs: &[(Value, Value)], claim: &str) {
    let mut shadows = Shadows::default();
    let audited = pairs.iter().filter(|_| function.is_audited());
    let excuses: Vec<Value> = audited.map(|&(old, _)| shadows.of(old, DEEPEST)).collect();
    pairs.iter().for_each(|&(old, new)| old.replace_all_uses(new));
    for (&(old, new), is_poison) in pairs.iter().zip(excuses) {
        let in_block = [old, new, is_poison].into_iter().filter(|v| v.block() == old.block());
        let last = in_block.reduce(|a, b| if a.comes_before(b) { b } else { a }).unwrap_or(old);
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

#[derive(Default)]
struct Shadows(Map<Value, Value>);

impl Shadows {
    fn of(&mut self, value: Value, room: u32) -> Value {
        use Opcode::*;
        let never = value.ty().sibling_int(1).constant(0);
        let is_scalar = value.ty().is_int() || value.ty().is_pointer() || value.ty().is_float();
        if let Some(&known) = self.0.get(&value) {
            return known;
        }
        let shadow = match value.opcode().filter(|_| room > 0 && is_scalar) {
            Some(Phi) => {
                let phi = Builder::phi(value.parent(), never.ty());
                phi.mark(AUDIT);
                self.0.insert(value, phi);
                let entries: Vec<_> = value.incoming().collect();
                entries
                    .into_iter()
                    .for_each(|(v, from)| phi.add_incoming(self.of(v, room - 1), from));
                phi
            }
            Some(
                opcode @ (Add | Sub | Mul | Shl | LShr | AShr | UDiv | SDiv | URem | SRem | And
                | Or | Xor | Trunc | ZExt | SExt | GetElementPtr | ICmp | Select | SIToFP
                | UIToFP | FMul),
            ) => {
                let inputs: Vec<Value> = value.operands().map(|v| self.of(v, room - 1)).collect();
                // The search may have come round a loop to this value already.
                if let Some(&known) = self.0.get(&value) {
                    return known;
                }
                marked(value.next().expect("it is no terminator"), |builder| {
                    let inherited = match opcode {
                        Select => {
                            vec![inputs[0], builder.select(value.operand(0), inputs[1], inputs[2])]
                        }
                        _ => inputs,
                    };
                    let all = inherited.into_iter().chain(broken_flags(builder, value, opcode));
                    all.fold(never, |a, b| either(builder, a, b))
                })
            }
            _ => never,
        };
        self.0.insert(value, shadow);
        shadow
    }
}

/// For each flag of `inst` that the range engine reads, whether it is broken.
fn broken_flags(builder: &Builder, inst: Value, opcode: Opcode) -> Vec<Value> {
    let (Some(width), a) = (inst.ty().int_width(), inst.operand(0)) else { return Vec::new() };
    let differs = |x, y| builder.compare(Predicate::NotEqual, x, y);
    let mut broken = Vec::new();
    for sign in Sign::BOTH.into_iter().filter(|sign| inst.has(sign.no_wrap())) {
        let whole = match opcode {
            Opcode::Trunc => a,
            _ => {
                let widen = |value| builder.resize(value, builder.int_type(2 * width), sign);
                builder.binary(opcode, widen(a), widen(inst.operand(1)))
            }
        };
        let kept = builder.resize(builder.resize(whole, inst.ty(), sign), whole.ty(), sign);
        broken.push(differs(whole, kept));
    }
    if inst.has(Flag::Disjoint) {
        broken.push(differs(builder.and(a, inst.operand(1)), inst.ty().constant(0)));
    }
    if inst.has(Flag::NonNegative) {
        let is_less = Predicate::Ordered(Sign::Signed, Order::Less);
        broken.push(builder.compare(is_less, a, a.ty().constant(0)));
    }
    broken
}
