//! `tl-rotate`: turns a while loop into a guarded do-while.
//!
//! ```text
//! while (test(i)) { body; i++ }     =>     if (test(start)) do { body; i++ } while (test(i))
//! ```
//!
//! The body then runs whenever the loop is entered, so trapping or costly invariants can be hoisted
//! behind the guard, and an iteration takes one branch where it took two.
//!
//! The *test* is the loop's first few blocks, up to a block that every path onwards passes: one
//! block, or several for `a && b` and `a || b`. A copy of it replaces the first run of the
//! original, so every path executes the same instructions in the same order as before, and nothing
//! is speculated. It needs a preheader, one latch and LCSSA form.
//!
//! It declines a loop that already tests at the bottom, one whose test is long or cannot be
//! copied, and functions that are optimised for size.
//!
//! Muchnick, "Advanced Compiler Design and Implementation", 18.5, calls this loop inversion.

use super::Pass;
use crate::analysis::effects;
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::profit::thresholds::LONGEST_TEST;
use crate::llvm::{Block, Builder, Function, Opcode, OrderedSet, Set, Trait, Value};
use crate::options::{Declared, Options};
use crate::rewrite::clone::CloneMap;
use crate::rewrite::{fold, form_loops, tidy};
use std::fmt;

pub const PASS: Pass =
    Pass { name: c"tl-rotate", options: &[Declared::Number("size", 0..=10_000)], run };

struct Plan {
    preheader: Block,
    latch: Block,
    /// The blocks to copy, the header first. They belong to no inner loop.
    test: Vec<Block>,
    /// The next header: the one block of the loop that the test leads to, and only the test does.
    body: Block,
}

/// The name of a variant is the name of its remark.
#[derive(Debug)]
enum Refusal {
    NoSimpleForm,
    TestsAtBottom,
    NoTestAtTop,
    TestTooLong,
    CannotCopy,
    OptimisedForSize,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let why = match self {
            Refusal::NoSimpleForm => "a computed or irregular jump enters it",
            Refusal::TestsAtBottom => "it already tests at the bottom",
            Refusal::NoTestAtTop => "it does not start with an exit test",
            Refusal::TestTooLong => {
                "its exit test is too long; shorten it, or raise tl-rotate<size=N>"
            }
            Refusal::CannotCopy => "its exit test holds code that must not be copied",
            Refusal::OptimisedForSize => "the function is optimised for size",
        };
        write!(f, "loop not rotated: {why}")
    }
}

fn run(function: &mut Function, options: &Options) {
    function.remove_unreachable_blocks();
    let flow = form_loops(function);
    let longest = options.number("size").unwrap_or(LONGEST_TEST) as usize;
    let longest = if options.forced() { usize::MAX } else { longest };
    let mut plans = Vec::new();
    for l in flow.loops() {
        match plan(function, &flow, l, longest) {
            Ok(plan) => {
                function.passed(l.site(), "Rotated", "loop rotated: it now tests at the bottom");
                plans.push(plan);
            }
            Err(refusal) => function.missed(l.site(), &format!("{refusal:?}"), refusal),
        }
    }
    if plans.is_empty() {
        return;
    }
    // The tests of two loops share no block, so no plan spoils another. Folding waits until the
    // end, because it may undo LCSSA form.
    let guards: Vec<Value> = plans.iter().flat_map(apply).collect();
    function.flow_changed();
    fold::fold_values(function, guards, &Set::default());
    function.merge_straight_blocks();
}

fn plan(function: &Function, flow: &Flow, l: &Loop, longest: usize) -> Result<Plan, Refusal> {
    let (preheader, latch) = l.ends().ok_or(Refusal::NoSimpleForm)?;
    let leaves = |block: Block| block.successors().any(|to| !flow.contains(l.id, to));
    if leaves(latch) {
        return Err(Refusal::TestsAtBottom);
    }
    let length = test_length(flow, l, longest).ok_or(Refusal::NoTestAtTop)?;
    let (test, body) = (l.blocks[..length].to_vec(), l.blocks[length]);
    if body == latch && body.instructions().all(|i| i.is(Opcode::Phi) || i.is(Opcode::Br)) {
        return Err(Refusal::TestsAtBottom);
    }
    if !test.iter().all(|&block| may_copy(block)) {
        return Err(Refusal::CannotCopy);
    }
    if function.optimises_for_size() {
        return Err(Refusal::OptimisedForSize);
    }
    if size(&test) > longest {
        return Err(Refusal::TestTooLong);
    }
    Ok(Plan { preheader, latch, test, body })
}

fn size(blocks: &[Block]) -> usize {
    blocks.iter().flat_map(|block| block.instructions()).filter(|i| !i.is(Opcode::Phi)).count()
}

/// The number of blocks in the test: the fewest that can leave the loop and otherwise meet in one
/// block, and then any further halves of an `&&`, which write nothing and leave to the same place.
fn test_length(flow: &Flow, l: &Loop, longest: usize) -> Option<usize> {
    let (mut ahead, mut exits) = (Set::default(), OrderedSet::default());
    let (mut found, mut leaves, mut copied) = (None, false, 0);
    for (n, pair) in l.blocks.windows(2).enumerate() {
        let (block, next, known_exits) = (pair[0], pair[1], exits.len());
        ahead.remove(&block);
        for to in block.successors() {
            if !flow.contains(l.id, to) {
                exits.insert(to);
                leaves = true;
            } else if flow.rank(to) > flow.rank(block) {
                ahead.insert(to);
            } else {
                return found;
            }
        }
        copied += size(&[block]);
        let writes = block.instructions().any(|inst| inst.may(&[Trait::Writes]));
        let goes_on = exits.len() == known_exits && !writes && copied <= longest;
        let is_entered_later =
            flow.predecessors(next).iter().any(|&b| flow.rank(b) > flow.rank(block));
        if is_entered_later || found.is_some() && !goes_on {
            break;
        }
        if ahead.len() == 1 && std::mem::take(&mut leaves) {
            found = Some(n + 1);
        }
    }
    found
}

/// A noalias scope that the test declares would no longer cover the first run of the body. A
/// lifetime marker could not name the phi of two allocas.
fn may_copy(block: Block) -> bool {
    let pinned = |inst: Value| {
        effects::resists_cloning(inst)
            || inst.ty().is_token_like()
            || inst.is(Opcode::Alloca)
            || effects::declares_scope(inst)
    };
    matches!(block.terminator().opcode(), Some(Opcode::Br | Opcode::Switch))
        && !block.address_is_taken()
        && !block.instructions().any(pinned)
}

/// Returns the instructions that may now fold.
fn apply(plan: &Plan) -> Vec<Value> {
    let Plan { preheader, latch, ref test, body } = *plan;
    let header = test[0];
    // The test will end the iteration before, so it is no longer independent of the next body.
    let accesses = test.iter().flat_map(|block| block.instructions());
    accesses.for_each(|inst| inst.copy_metadata("llvm.access.group", None));
    let guard = CloneMap::of_blocks(test, header, ".guard");
    preheader.terminator().replace_successor(header, guard.block(header));
    tidy::forget_edge(preheader, header);
    tidy::forget_edge(latch, guard.block(header));

    // Past the test, a value of it comes from the guard or from the original.
    let (inside, entries) = (Set::from_iter(test.iter().copied()), body.predecessors());
    for value in test.iter().flat_map(|block| block.instructions()) {
        let mut joined = None;
        let join = || {
            let phi = Builder::phi(body, value.ty()).named(&value.name());
            for &from in &entries {
                phi.add_incoming(
                    if inside.contains(&from) { value } else { guard.value(value) },
                    from,
                );
            }
            phi
        };
        tidy::redirect_uses(value, |_, place| {
            (!inside.contains(&place)).then(|| *joined.get_or_insert_with(join))
        });
    }

    for &from in entries.iter().filter(|from| inside.contains(from)) {
        from.terminator().copy_metadata("llvm.loop", Some(latch.terminator()));
    }
    latch.terminator().copy_metadata("llvm.loop", None);
    test.iter().rev().for_each(|block| block.move_after(latch));
    if let [_] = test[..] {
        share_weights(guard.block(header).terminator(), header.terminator(), body);
    }
    guard.blocks.iter().flat_map(|block| block.instructions()).chain(header.phis()).collect()
}

/// Divides the old test's profile between the guard and the test at the bottom.
fn share_weights(guard: Value, bottom: Value, body: Block) {
    let Some((branch, [taken, not_taken])) = bottom.as_branch().zip(bottom.branch_weights()) else {
        return;
    };
    let in_order = |[a, b]: [u64; 2]| if branch.if_true == body { [a, b] } else { [b, a] };
    for (branch, weights) in [guard, bottom].into_iter().zip(split(in_order([taken, not_taken]))) {
        branch.set_branch_weights(tidy::fit_weights(in_order(weights)));
    }
}

/// The weights to stay and to leave, for the guard and for the bottom. A profile does not say how
/// often the loop runs zero times, so that is taken to be as rare as the counts allow, down to 1 in
/// 128.
fn split([stays, leaves]: [u64; 2]) -> [[u64; 2]; 2] {
    let entered = (leaves * 127).min(stays * 127);
    [[entered, leaves * 128 - entered], [stays * 128 - entered, entered]]
}

#[test]
fn split_weights_add_up_to_the_old_ones() {
    for old in [[1000, 10], [3, 90], [0, 5], [5, 0], [u32::MAX.into(); 2]] {
        let [guard, bottom] = split(old);
        assert_eq!([guard[0] + bottom[0], guard[1] + bottom[1]], old.map(|weight| weight * 128));
        assert_eq!(guard[0], bottom[1], "a loop is left as often as it is entered");
    }
}
