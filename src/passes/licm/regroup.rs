//! Regrouping `(i + a) + b` as `i + (a + b)`, so that the invariant part can leave the loop.
//!
//! Wrapping arithmetic is associative, but its flags are not, so the results carry none. Where the
//! sum cannot wrap and is then extended, it is regrouped in the wider type, which keeps that fact.

use crate::analysis::flow::{Flow, Loop};
use crate::llvm::{Builder, Flag, Function, Opcode, Sign, Value};
use crate::rewrite::tidy;

/// One operation on a varying value and an invariant.
#[derive(Clone, Copy)]
struct Link {
    inst: Value,
    varying: Value,
    invariant: Value,
}

pub struct Plan {
    inner: Link,
    outer: Link,
    /// The extension that is the only use of the result, if nothing wraps under its sign.
    extension: Option<Value>,
}

fn link(flow: &Flow, l: &Loop, inst: Value) -> Option<Link> {
    use Opcode::*;
    let commutes = match inst.opcode()? {
        Add | Mul | And | Or | Xor => true,
        FAdd | FMul if inst.has(Flag::Reassociate) && inst.has(Flag::NoSignedZeros) => true,
        Sub => false,
        _ => return None,
    };
    let [a, b] = [inst.operand(0), inst.operand(1)];
    match (flow.defines(l.id, a), flow.defines(l.id, b)) {
        (true, false) => Some(Link { inst, varying: a, invariant: b }),
        (false, true) if commutes => Some(Link { inst, varying: b, invariant: a }),
        _ => None,
    }
}

fn is_additive(inst: Value) -> bool {
    inst.is(Opcode::Add) || inst.is(Opcode::Sub)
}

pub fn plan(function: &Function, flow: &Flow, l: &Loop, inst: Value) -> Option<Plan> {
    let outer = link(flow, l, inst)?;
    let inner = link(flow, l, outer.varying).filter(|inner| inner.inst.has_one_use())?;
    let alike =
        inner.inst.opcode() == inst.opcode() || is_additive(inner.inst) && is_additive(inst);
    if !alike || flow.loop_of(inner.inst.parent()) != Some(l.id) {
        return None;
    }
    let users = inst.users();
    let extension = match users[..] {
        [user] if user.is(Opcode::SExt) => Some((user, Sign::Signed)),
        [user] if user.is(Opcode::ZExt) => Some((user, Sign::Unsigned)),
        _ => None,
    };
    let exact = |sign: Sign| inst.has(sign.no_wrap()) && inner.inst.has(sign.no_wrap());
    // A counter's own step keeps its flags, which say that the counter never wraps.
    let steps = users.iter().any(|user| user.is(Opcode::Phi) && user.parent() == l.header);
    let is_native = |wide: &Value| {
        !inst.is(Opcode::Mul)
            || wide.ty().int_width().is_some_and(|w| w <= function.machine().multiplies)
    };
    let extension =
        extension.filter(|&(_, sign)| exact(sign)).map(|(wide, _)| wide).filter(is_native);
    (!steps).then_some(Plan { inner, outer, extension })
}

impl Plan {
    pub fn apply(&self, preheader_end: Value) {
        let Plan { inner, outer, extension } = *self;
        let replaced = extension.unwrap_or(outer.inst);
        let (before, inside) = (Builder::before(preheader_end), Builder::before(replaced));
        let widen = |builder: &Builder, value| match extension {
            Some(_) => builder.cast(replaced.opcode().expect("an extension"), value, replaced.ty()),
            None => value,
        };
        let opcode = inner.inst.opcode().expect("a link is an instruction");
        // In `(i - a) + b` the signs differ, which gives `i - (a - b)`.
        let joining = match (is_additive(inner.inst), outer.inst.is(opcode)) {
            (true, true) => Opcode::Add,
            (true, false) => Opcode::Sub,
            (false, _) => opcode,
        };
        let invariant = before.binary(
            joining,
            widen(&before, inner.invariant),
            widen(&before, outer.invariant),
        );
        let result = inside.binary(opcode, widen(&inside, inner.varying), invariant);
        if matches!(opcode, Opcode::FAdd | Opcode::FMul) {
            for made in [invariant, result].into_iter().filter(|made| made.is_instruction()) {
                let _ = made.with_flags_of(outer.inst).intersect_with(inner.inst, true);
                made.drop_poison_flags();
            }
        }
        replaced.replace_all_uses(result.named(&replaced.name()));
        invariant.named("tl.regrouped");
        tidy::erase_unused([replaced]);
    }
}
