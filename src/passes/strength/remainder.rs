//! `i % n` and `i / n`, of a counter by an invariant, as counters.
//!
//! With `i = q*n + r` and `step = sq*n + sr`, a step adds `sr` to `r` and `sq` to `q`, and carries
//! if `r` reaches `n`. The test is `r >= n - sr`, which cannot wrap. That holds over true integers,
//! so the counter has to be one that never wraps and is never negative where it is divided.

use super::divide::{self, Division, Surroundings};
use super::{reciprocal, recurrence};
use crate::analysis::cost;
use crate::analysis::flow::Loop;
use crate::analysis::range::{Context, Interval, Model, Poly, Solver};
use crate::llvm::{Builder, Opcode, Order, OrderedMap, Predicate, Sign, Value};
use crate::options::Options;
use crate::rewrite::expand::{self, Expander};
use crate::rewrite::tidy;

/// A counter divided by an invariant. Its start and the size of its step fit the type, unsigned.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Counter {
    start: Poly,
    size: Poly,
    falls: bool,
    divisor: Value,
    sign: Sign,
}

pub fn run(context: Context, l: &Loop, options: &Options) {
    let mut model = Model::new(context, Some(l.id));
    let mut counters = OrderedMap::<Counter, Vec<Division>>::default();
    let mut surroundings = None;
    for division in divide::by_invariants(&mut model, l) {
        let around = *surroundings.get_or_insert_with(|| Surroundings::of(&mut model, l));
        // The counters cost something in every iteration, and the division may not.
        let pays = context.flow.runs_every_iteration(l.id, division.inst.home())
            && cost::trips(&mut model, l.id) >= divide::FEWEST_TRIPS
            && around.waits_for(context, l, division.inst);
        if let Some(counter) =
            (pays || options.forced()).then(|| plan(&mut model, l, division)).flatten()
        {
            counters.entry(counter).or_default().push(division);
        }
    }
    let mut replaced = Vec::new();
    for (counter, divisions) in &counters {
        let mut expander =
            Expander::new(&model, l.id, l.preheader.expect("the loop has one").terminator());
        let wants_quotient = divisions.iter().any(|division| division.is_quotient);
        let (remainder, quotient) = counter.build(l, &mut expander, wants_quotient);
        for &Division { inst, is_quotient, .. } in divisions {
            let message = "division of a counter by an invariant reduced to a counter";
            context.function.passed(l.site_of(inst), "DivisionCounted", message);
            replaced.push((inst, quotient.filter(|_| is_quotient).unwrap_or(remainder)));
        }
        context.function.changed();
    }
    replaced.iter().for_each(|&(old, new)| old.replace_all_uses(new));
    tidy::erase_unused(replaced.into_iter().map(|(old, _)| old));
}

fn plan(model: &mut Model, l: &Loop, division: Division) -> Option<Counter> {
    let Division { inst, sign, .. } = division;
    let reading = model.reading(inst.operand(0), sign);
    let dividend = model.without_wrap(&reading, l.id, inst.home())?;
    let (step, start) = model.linear(&dividend, l.id).filter(|(step, _)| *step != 0.into())?;
    let falls = model.interval(&step).high < 0;
    let size = if falls { -step } else { step };
    let top = Interval::of_type(model.width(inst)?, Sign::Unsigned).high;
    let mut before = Solver::at(model, l.preheader?);
    let fit =
        [&start, &size].iter().all(|&poly| before.proves(poly) && before.proves(&(-poly + top)));
    let usable = fit
        && (sign == Sign::Unsigned || Solver::at(model, inst.home()).proves(&dividend))
        && [&start, &size].iter().all(|poly| expand::can_expand(model, poly, l.id));
    usable.then_some(Counter { start, size, falls, divisor: inst.operand(1), sign })
}

impl Counter {
    /// Returns the remainder and, if it is wanted, the quotient.
    fn build(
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
