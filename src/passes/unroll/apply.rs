//! Laying copies of a loop end to end.

use super::UNROLLED;
use super::plan::{Plan, Shape};
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::range::{ExitCount, Sealed};
use crate::arith::Guard;
use crate::llvm::{Block, Builder, Function, Order, Predicate, Sign, Value};
use crate::rewrite::clone::CloneMap;
use crate::rewrite::versioning::{self, Outlook, Versioning};
use crate::rewrite::{audit, fold, tidy};

/// A ring of copies that stands behind a guard, with the original as its remainder loop.
struct Ring<'r> {
    versioning: Versioning<'r>,
    /// How many more iterations can run without the counted test, after the first group.
    spare: Value,
}

/// Emits the guard of a ring.
///
/// The test passes in iterations `0..count`. A group of `n` needs it to pass `n` times, or `n - 1`
/// times if the test is the latch's, whose last run is kept and made after the loop. So group `g`,
/// from 0, may run if `g*n + needed <= count`: if `spare = count - needed` is at least `g*n`.
/// `spare` is used only where it is not negative, and then counts down without wrapping.
fn open<'r>(
    function: &Function,
    mut versioning: Versioning<'r>,
    needed: usize,
    exit: &ExitCount,
    guard: &Guard,
) -> Ring<'r> {
    let builder = versioning.expander.builder();
    let word = builder.int_type(64);
    let ((is_counted, count), _) =
        versioning.emit(|code| (code.guard(guard), code.poly(&exit.count, word)));
    let needed = word.constant(needed as i128);
    let at_least = Predicate::Ordered(Sign::Unsigned, Order::GreaterOrEqual);
    let enough = builder.and(is_counted, builder.compare(at_least, count, needed));
    let spare = builder.sub(count, needed);
    versioning.require(function, enough.named("enough"), Outlook::Length);
    Ring { versioning, spare }
}

/// Replaces a test by the edge that the trip count says it takes.
fn decide(function: &Function, test: Value, target: Block) {
    audit::edge(function, test, target, "the loop's test goes as its trip count says");
    fold::keep_only_edge(test, target);
}

/// Returns the instructions of the unrolled body, in order.
pub fn apply(function: &mut Function, flow: &Flow, sealed: &Sealed, plan: &Plan) -> Vec<Value> {
    let l = &flow[plan.l];
    let (mut preheader, latch) = l.ends().expect("the plan checked the form");
    let mut ring = None;
    if let Shape::Guarded(exit, guard) = &plan.shape {
        let needed = plan.copies - usize::from(exit.onward == l.header);
        let versioning = Versioning::open(function, flow, sealed, None);
        preheader = versioning.resume();
        ring = Some(open(function, versioning, needed, exit, guard));
    }
    l.back_edge().add_loop_property(UNROLLED);
    l.back_edge().add_loop_property("llvm.loop.unroll.disable");
    let profile = plan.shape.exit().zip(plan.trips);
    // Without a remainder loop, the original serves as the last copy.
    let count = plan.copies - usize::from(ring.is_none());
    let before = if ring.is_some() { preheader } else { l.header };
    let clones: Vec<CloneMap> =
        (1..=count).map(|n| CloneMap::of(l, before, &format!(".{n}"))).collect();
    if let Some((exit, trips)) = profile {
        let (copies, test) = (plan.copies as u64, exit.block.terminator());
        let left = if ring.is_some() { trips.min(copies / 2) } else { trips / copies };
        set_trips(test, test.as_branch().is_some_and(|b| b.if_true == exit.onward), left);
    }
    let original = CloneMap::identity(l);
    let chain: Vec<&CloneMap> = clones.iter().chain(ring.is_none().then_some(&original)).collect();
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
    match &mut ring {
        Some(ring) => ring.versioning.enter(first),
        None => preheader.terminator().replace_successor(l.header, first.block(l.header)),
    }

    if let Some(exit) = plan.shape.exit().filter(|exit| exit.decides) {
        for pair in chain.windows(2) {
            let onward = if exit.onward == l.header { pair[1] } else { pair[0] }.block(exit.onward);
            decide(function, pair[0].block(exit.block).terminator(), onward);
        }
    }
    match (&plan.shape, ring) {
        (Shape::Full(exit), _) => {
            let onward = if exit.onward == l.header { first } else { last }.block(exit.onward);
            let out = exit.block.successors().find(|&to| to != onward).expect("an exit");
            exit.block.terminator().copy_metadata("llvm.loop", None);
            decide(function, exit.block.terminator(), out);
        }
        (Shape::Guarded(exit, _), Some(ring)) => {
            let back_edge = close(function, l, exit, ring, &chain, &carried);
            versioning::mark(flow, l, versioning::FALLBACK);
            profile.inspect(|(_, trips)| set_trips(back_edge, false, trips / plan.copies as u64));
        }
        _ => {}
    }
    body
}

/// Gives the ring its own count, and lets it leave into the original loop. Returns its back edge.
fn close(
    function: &Function,
    l: &Loop,
    exit: &ExitCount,
    ring: Ring,
    chain: &[&CloneMap],
    carried: &[(Value, Value)],
) -> Value {
    let (first, last, latch) = (chain[0], chain[chain.len() - 1], l.latches[0]);
    let resume = ring.versioning.resume();
    let (head, old_end) = (first.block(l.header), last.block(latch).terminator());
    // `decider` ends the ring, and `source` leads from there to the original.
    let (decider, source, out) = if exit.onward == l.header {
        let tail = old_end.split_block_before();
        old_end.replace_successor(head, resume);
        for phi in head.phis() {
            phi.set_incoming(tail, phi.incoming_from(tail).expect("an entry"), last.block(latch));
        }
        (last.block(latch), tail, tail)
    } else {
        decide(function, last.block(exit.block).terminator(), last.block(exit.onward));
        let decider = last.block(latch).split_edges_to(head).expect("the loop could be copied");
        (decider, decider, resume)
    };
    let state: Vec<Value> = carried.iter().map(|&(_, next)| last.value(next)).collect();
    ring.versioning.fall_back(source, &state);
    last.block(latch).terminator().copy_metadata("llvm.loop", None);
    source.terminator().copy_metadata("llvm.loop", None);

    let jump = decider.terminator();
    jump.copy_line_from(l.back_edge());
    let (builder, ty) = (Builder::before(jump), ring.spare.ty());
    let (spare, group) = (Builder::phi(head, ty).named("spare"), ty.constant(chain.len() as i128));
    spare.add_incoming(ring.spare, ring.versioning.end().parent());
    spare.add_incoming(builder.sub(spare, group).named("spare.next"), decider);
    let done = builder.compare(Predicate::Ordered(Sign::Unsigned, Order::Less), spare, group);
    let back_edge = builder.branch(done, out, head);
    back_edge.copy_metadata("llvm.loop", Some(l.back_edge()));
    back_edge.add_loop_property(UNROLLED);
    jump.erase();
    if exit.onward == l.header {
        let test = source.terminator().as_branch().expect("a counted exit is a branch");
        audit::require(function, back_edge, "the loop's test passes here", |builder| {
            let goes_on = builder.boolean(test.if_true == resume);
            builder.or(done, builder.compare(Predicate::Equal, test.condition, goes_on))
        });
    }
    ring.versioning.finish(function, last);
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
