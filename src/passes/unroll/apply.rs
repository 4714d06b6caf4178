//! Laying copies of a loop end to end.

use super::UNROLLED;
use super::plan::{Plan, Shape, profiled_trips};

use crate::analysis::range::{ExitCount, Model};
use crate::llvm::{Builder, Order, Predicate, Sign, Value};
use crate::rewrite::clone::Twin;
use crate::rewrite::expand::Expander;
use crate::rewrite::{fold, tidy};

/// What a guarded loop computes in its preheader.
#[derive(Clone, Copy)]
pub struct Entry {
    /// Whether one group of iterations can run without the counted test.
    enough: Value,
    /// How many more iterations can, after that group.
    spare: Value,
}

/// Emits the guard of a plan that has one. This adds instructions and changes none.
///
/// The test passes in iterations `0..count`. A group of `n` needs it to pass `n` times, or `n - 1`
/// times if the test is the latch's, whose last run is kept and made after the loop. So group `g`,
/// from 0, may run if `g*n + needed <= count`: if `spare = count - needed` is at least `g*n`.
/// `spare` is used only where it is not negative, and then counts down without wrapping.
pub fn prepare(model: &Model, plan: &Plan) -> Option<Entry> {
    let Shape::Guarded(exit, guard) = &plan.shape else { return None };
    let mut expander = Expander::new(model, plan.l.id, plan.l.preheader?.terminator());
    let builder = expander.builder();
    let word = builder.int_type(64);
    let (is_counted, count) = (expander.guard(guard), expander.poly(&exit.count, word));
    let needed = word.constant(plan.copies as i128 - i128::from(exit.onward == plan.l.header));
    let at_least = Predicate::Ordered(Sign::Unsigned, Order::GreaterOrEqual);
    let enough = builder.and(is_counted, builder.compare(at_least, count, needed));
    Some(Entry { enough: enough.named("enough"), spare: builder.sub(count, needed) })
}

/// Returns the instructions of the unrolled body, in order.
pub fn apply(plan: &Plan, entry: Option<Entry>) -> Vec<Value> {
    let l = plan.l;
    let (preheader, latch) = l.ends().expect("the plan checked the form");
    l.back_edge().add_loop_property(UNROLLED);
    l.back_edge().add_loop_property("llvm.loop.unroll.disable");
    let profile = plan.shape.exit().and_then(|exit| Some((exit, profiled_trips(exit)?)));
    // Without a remainder loop, the original serves as the last copy.
    let count = plan.copies - usize::from(entry.is_none());
    let twins: Vec<Twin> = (1..=count).map(|n| Twin::of(l, l.header, &format!(".{n}"))).collect();
    if let Some((exit, trips)) = profile {
        let (copies, test) = (plan.copies as u64, exit.block.terminator());
        let left = if entry.is_some() { trips.min(copies / 2) } else { trips / copies };
        set_trips(test, test.as_branch().is_some_and(|b| b.if_true == exit.onward), left);
    }
    let original = Twin::identity(l);
    let chain: Vec<&Twin> = twins.iter().chain(entry.is_none().then_some(&original)).collect();
    let (first, last) = (chain[0], chain[chain.len() - 1]);
    let body = chain.iter().flat_map(|copy| &copy.blocks).flat_map(|b| b.instructions()).collect();

    // Each header takes its phis' values from the copy before, and the first from the last. The
    // phis stay until all are wired, so that those which feed each other see the old values.
    let carried: Vec<(Value, Value)> =
        l.header.phis().map(|phi| (phi, phi.incoming_from(latch).expect("an entry"))).collect();
    for (n, &copy) in chain.iter().enumerate() {
        let previous = if n == 0 { last } else { chain[n - 1] };
        for &(phi, next) in &carried {
            copy.value(phi).set_incoming(
                copy.block(latch),
                previous.value(next),
                previous.block(latch),
            );
        }
        let back_edge = previous.block(latch).terminator();
        back_edge.replace_successor(previous.block(l.header), copy.block(l.header));
        if n > 0 {
            back_edge.copy_metadata("llvm.loop", None);
            tidy::forget_edge(preheader, copy.block(l.header));
        }
    }
    preheader.terminator().replace_successor(l.header, first.block(l.header));

    if let Some(exit) = plan.shape.exit().filter(|exit| exit.decides) {
        for pair in chain.windows(2) {
            let onward = if exit.onward == l.header { pair[1] } else { pair[0] }.block(exit.onward);
            fold::keep_only_edge(pair[0].block(exit.block).terminator(), onward);
        }
    }
    match (&plan.shape, entry) {
        (Shape::Full(exit), _) => {
            let onward = if exit.onward == l.header { first } else { last }.block(exit.onward);
            let out = exit.block.successors().find(|&to| to != onward).expect("an exit");
            exit.block.terminator().copy_metadata("llvm.loop", None);
            fold::keep_only_edge(exit.block.terminator(), out);
        }
        (Shape::Guarded(exit, _), Some(entry)) => {
            let back_edge = close(plan, exit, entry, [first, last], &carried);
            profile.inspect(|(_, trips)| set_trips(back_edge, false, trips / plan.copies as u64));
        }
        _ => {}
    }
    body
}

/// Puts the guard before the ring of copies, gives the ring its own count, and lets it leave into
/// the original loop. Returns its back edge.
fn close(
    plan: &Plan,
    exit: &ExitCount,
    entry: Entry,
    ends: [&Twin; 2],
    carried: &[(Value, Value)],
) -> Value {
    let (l, [first, last]) = (plan.l, ends);
    let (preheader, latch) = l.ends().expect("the plan checked the form");
    let (head, old_end) = (first.block(l.header), last.block(latch).terminator());
    // `decider` ends the ring, and `source` leads from there to the original.
    let (decider, source, out) = if exit.onward == l.header {
        let tail = old_end.split_block_before();
        old_end.replace_successor(head, l.header);
        for phi in head.phis() {
            phi.set_incoming(tail, phi.incoming_from(tail).expect("an entry"), last.block(latch));
        }
        (last.block(latch), tail, tail)
    } else {
        fold::keep_only_edge(last.block(exit.block).terminator(), last.block(exit.onward));
        let decider = last.block(latch).split_edges_to(head).expect("the loop could be copied");
        (decider, decider, l.header)
    };
    carried.iter().for_each(|&(phi, next)| phi.add_incoming(last.value(next), source));
    last.block(latch).terminator().copy_metadata("llvm.loop", None);
    source.terminator().copy_metadata("llvm.loop", None);

    let jump = decider.terminator();
    jump.copy_line_from(l.back_edge());
    let (builder, ty) = (Builder::before(jump), entry.spare.ty());
    let (spare, group) = (Builder::phi(head, ty).named("spare"), ty.constant(plan.copies as i128));
    spare.add_incoming(entry.spare, preheader);
    spare.add_incoming(builder.sub(spare, group).named("spare.next"), decider);
    let done = builder.compare(Predicate::Ordered(Sign::Unsigned, Order::Less), spare, group);
    let back_edge = builder.branch(done, out, head);
    back_edge.copy_metadata("llvm.loop", Some(l.back_edge()));
    back_edge.add_loop_property(UNROLLED);
    jump.erase();

    let jump = preheader.terminator();
    Builder::before(jump).branch(entry.enough, head, l.header);
    jump.erase();
    back_edge
}

/// Weights a loop's test, which goes on when its condition is `stays`, for a number of iterations.
fn set_trips(test: Value, stays: bool, trips: u64) {
    let back_edges = trips.saturating_sub(1);
    test.set_branch_weights(tidy::fit_weights(if stays {
        [back_edges, 1]
    } else {
        [1, back_edges]
    }));
}
