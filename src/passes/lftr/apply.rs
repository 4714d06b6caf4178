//! Rewriting the test, and recomputing the old counter where it leaves the loop.

use super::plan::{ExitValue, Plan};
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::range::Sealed;
use crate::llvm::{
    Block, Builder, Function, Map, Opcode, OrderedMap, OrderedSet, Predicate, Sign, Value,
};
use crate::rewrite::audit::{self, Replacement};
use crate::rewrite::expand::Expander;
use crate::rewrite::tidy;

/// Returns whether it split an edge.
pub fn apply(function: &mut Function, flow: &Flow, sealed: &Sealed, l: &Loop, plan: &Plan) -> bool {
    function.passed(
        l.site(),
        "TestReplaced",
        "exit test moved to another variable, and the counter removed",
    );
    let (preheader, _) = l.ends().expect("the plan checked the loop's shape");
    let mut expander = Expander::new(function, flow, sealed);
    let (before, successor) = (expander.builder(), &plan.successor);
    let branch = plan.exit.block.terminator().as_branch().expect("a counted exit is a branch");

    let phis: OrderedSet<Value> = plan.exit_values.iter().map(|exit| exit.phi).collect();
    let replacement = Replacement::prepare(function, phis.iter().copied());

    // The branch turns poison into undefined behaviour, so the successor must have none.
    successor.web.keys().for_each(|state| state.drop_poison_flags());
    let start = if plan.freezes { before.freeze(successor.start) } else { successor.start };
    successor.phi.set_incoming(preheader, start, preheader);

    let tested = if plan.is_stepped { successor.next } else { successor.phi };
    let ty = before.int_type(function.width(tested.ty()).expect("a variable has a width"));
    let distance = expander.poly(&plan.distance, ty);
    let limit = before.advance(start, distance).named("tl.end");
    let predicate =
        if branch.if_true == plan.exit.onward { Predicate::NotEqual } else { Predicate::Equal };
    let test = Builder::before(branch.instruction).compare(predicate, tested, limit);
    branch.instruction.set_operand(0, test.named("tl.test"));
    let claim = "the loop's new test agrees with the old one";
    audit::same_condition(function, branch.instruction, branch.condition, claim);

    // Each phi that changes is a copy of itself from here on, so that an audit can compare the two.
    let phis: OrderedMap<_, _> = phis.into_iter().map(|phi| (phi, phi.clone_before(phi))).collect();

    let mut edges = Map::<(Block, Block), Block>::default();
    for exit in &plan.exit_values {
        let (from, to) = (exit.from, exit.phi.parent());
        if from == plan.exit.block {
            let offset_type =
                before.int_type(function.width(exit.phi.ty()).expect("the value has a width"));
            let offset = expander.poly(&exit.after(&plan.count), offset_type);
            phis[&exit.phi].set_incoming(
                from,
                exit.base.map_or(offset, |base| before.offset(base, offset)),
                from,
            );
        } else {
            let split = || from.split_edges_to(to).expect("the plan checked the edge");
            let edge = *edges.entry((from, to)).or_insert_with(split);
            phis[&exit.phi].set_incoming(
                edge,
                recompute(function, plan, exit, start, edge, &mut expander),
                edge,
            );
        }
    }
    let phis = Vec::from_iter(phis);
    replacement.apply(function, &phis, "the counter is recomputed rightly after its loop");
    if !function.is_audited() {
        let operands: Vec<Value> = plan.doomed.iter().flat_map(|value| value.operands()).collect();
        for (old, new) in phis {
            old.erase();
            new.renamed(&old.name());
        }
        plan.doomed.iter().rev().for_each(|value| value.erase());
        tidy::erase_unused(operands.into_iter().chain([branch.condition]));
    }
    !edges.is_empty()
}

/// The old counter's value on another exit, from how far the successor has come.
///
/// That distance is `step * iteration` modulo `2^width`. Shifting out the step's trailing zeros,
/// and multiplying by the inverse of its odd part, gives the iteration modulo the successor's
/// period, which the iteration is below.
fn recompute(
    function: &Function,
    plan: &Plan,
    exit: &ExitValue,
    start: Value,
    edge: Block,
    expander: &mut Expander,
) -> Value {
    let builder = Builder::before(edge.terminator());
    let [width, exit_width] =
        [start, exit.phi].map(|value| function.width(value.ty()).expect("the value has a width"));
    let (ty, exit_type) = (builder.int_type(width), builder.int_type(exit_width));
    let number = |value: Value| {
        if value.ty().is_pointer() { builder.cast(Opcode::PtrToInt, value, ty) } else { value }
    };
    let zeros = plan.step.trailing_zeros();
    let distance = builder.sub(number(plan.successor.phi), number(start));
    let scaled = builder.mul(distance, ty.constant(inverse((plan.step >> zeros) as u64).into()));
    let iteration = match zeros {
        0 => scaled,
        _ => builder.binary(Opcode::LShr, scaled, ty.constant(zeros.into())),
    };
    let gained = builder.mul(
        builder.resize(iteration, exit_type, Sign::Unsigned),
        expander.poly(&exit.step, exit_type),
    );
    let offset = builder.add(expander.poly(&exit.start, exit_type), gained);
    exit.base.map_or(offset, |base| builder.offset(base, offset))
}

/// The inverse of an odd number modulo 2^64. Each of Newton's steps doubles the correct bits.
fn inverse(odd: u64) -> u64 {
    (0..5).fold(odd, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}

#[cfg(test)]
mod tests {
    #[test]
    fn inverses_multiply_to_one() {
        for odd in (1..2000).step_by(2).chain([u64::MAX, u64::MAX - 2, 0x1234_5678_9abc_def1]) {
            assert_eq!(odd.wrapping_mul(super::inverse(odd)), 1);
        }
    }
}
