//! `i % n` and `i / n`, of a counter by an invariant, as counters.
//!
//! With `i = q*n + r` and `step = sq*n + sr`, a step adds `sr` to `r` and `sq` to `q`, and carries
//! if `r` reaches `n`. The test is `r >= n - sr`, which cannot wrap. That holds over true integers,
//! so the counter has to be one that never wraps and is never negative where it is divided.

use super::divide::Division;
use super::{reciprocal, recurrence};
use crate::analysis::flow::Loop;
use crate::analysis::range::Model;
use crate::arith::{Interval, Poly};
use crate::llvm::{Builder, Opcode, Order, Predicate, Sign, Value};
use crate::rewrite::expand::Expander;
use crate::rewrite::tidy;

/// A counter divided by an invariant. Its start and the size of its step fit the type, unsigned.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Counter {
    start: Poly,
    size: Poly,
    falls: bool,
    divisor: Value,
    sign: Sign,
}

impl Counter {
    pub fn plan(model: &mut Model, l: &Loop, division: Division) -> Option<Counter> {
        let Division { inst, sign, .. } = division;
        let top = Interval::of_type(model.width(inst)?, Sign::Unsigned).high;
        // What is proved of an invariant here holds if the division ever gives a result.
        let mut place = model.at_result(inst);
        let reading = place.reading(inst.operand(0), sign);
        let dividend = place.without_wrap(&reading, l.id)?;
        let (step, start) = place.model.linear(&dividend, l.id).filter(|(s, _)| *s != 0.into())?;
        let falls = place.interval(&step).high < 0;
        let size = if falls { -step } else { step };
        let needs_no_division = start == 0.into() && size == 1.into();
        let is_native = place.model.width(inst)? <= place.model.context.function.machine().divides;
        let usable = (needs_no_division || is_native)
            && [&start, &size].iter().all(|&p| place.proves(p) && place.proves(&(-p + top)))
            && (sign == Sign::Unsigned || place.proves(&dividend))
            && [&start, &size].iter().all(|poly| model.can_expand(poly));
        usable.then_some(Counter { start, size, falls, divisor: inst.operand(1), sign })
    }

    /// Returns the remainder and, if it is wanted, the quotient.
    pub fn build(
        &self,
        l: &Loop,
        expander: &mut Expander,
        wants_quotient: bool,
    ) -> (Value, Option<Value>) {
        let (ty, before) = (self.divisor.ty(), expander.builder());
        let given = before.freeze(expander.value(self.divisor));
        let n = reciprocal::magnitude(&before, given, self.sign);
        let divided = |value: Value, opcode| {
            if value.as_int() == Some(0) { value } else { before.binary(opcode, value, n) }
        };
        let (start, size) = (expander.poly(&self.start, ty), expander.poly(&self.size, ty));
        // A step of 1 needs no division: it may equal `n`, and then carries every time.
        let (whole, part) = match size.as_int() {
            Some(1) => (ty.constant(0), size),
            _ => (divided(size, Opcode::UDiv), divided(size, Opcode::URem)),
        };
        let rest = before.sub(n, part);

        let mut carries = None;
        let remainder =
            recurrence::carry(l, divided(start, Opcode::URem), "tl.remainder", |latch, r| {
                let (order, limit) =
                    if self.falls { (Order::Less, part) } else { (Order::GreaterOrEqual, rest) };
                let carry = *carries.insert(latch.compare(
                    Predicate::Ordered(Sign::Unsigned, order),
                    r,
                    limit,
                ));
                match self.falls {
                    true => latch.select(carry, latch.add(r, rest), latch.sub(r, part)),
                    false if part.as_int() == Some(1) => {
                        latch.select(carry, ty.constant(0), latch.add(r, part))
                    }
                    false => latch.select(carry, latch.sub(r, rest), latch.add(r, part)),
                }
            });
        let quotient = carries.filter(|_| wants_quotient).map(|carry| {
            // The quotient moves the other way for a falling counter, and for a negative divisor.
            let zero = ty.constant(0);
            let is_negative = (self.sign == Sign::Signed).then(|| {
                before.compare(Predicate::Ordered(Sign::Signed, Order::Less), given, zero)
            });
            let signed = |value| {
                is_negative.map_or(value, |is| before.select(is, before.sub(zero, value), value))
            };
            let [plain, carried] = [whole, before.add(whole, ty.constant(1))].map(signed);
            let opcode = if self.falls { Opcode::Sub } else { Opcode::Add };
            let next =
                |latch: &Builder, q| latch.binary(opcode, q, latch.select(carry, carried, plain));
            recurrence::carry(l, signed(divided(start, Opcode::UDiv)), "tl.quotient", next)
        });
        tidy::erase_unused([whole]);
        (remainder, quotient)
    }
}
