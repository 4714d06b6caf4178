//! Checks whose rare side comes back, having reported an error or grown a buffer.
//!
//! Such a side hides what the loop does: its call may write any length, and its results join the
//! loop's variables. So the loop gets a *trial*: a copy in which those sides stop the program. The
//! trial is planned for as any loop is. If the plan removes all those checks, the real loop takes
//! the trial's place as the original. Either way the trial is deleted, and never runs.
//!
//! ```text
//!   fork -+-> trial           guard -+-> fast copy of the trial
//!         +-> loop     =>            +-> loop
//! ```
//!
//! The fork may go either way, so whatever is found out about the rest of the function holds with the
//! real loop too. By induction over the steps of a run, the fast copy does what the loop would: up
//! to the first rare edge the loop and the trial are the same, and the plan shows that the trial
//! takes none.

use super::profit::{self, Budget};
use super::{analyse, apply, choose};
use crate::analysis::effects;
use crate::analysis::failures::{Check, Failures, Kind};
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::profit::copy;
use crate::analysis::profit::thresholds::TALLEST_TRIAL;
use crate::analysis::range::Context;
use crate::llvm::{Block, Builder, Function, Map, Opcode, OrderedSet, Set, Trait, Value};
use crate::options::Options;
use crate::rewrite::clone::CloneMap;
use crate::rewrite::versioning::{self, FALLBACK, Outlook, is_marked};
use crate::rewrite::{fold, tidy};

/// The metadata on a check of a trial that has to be removed.
pub const CUT: &str = "tightloop.bce.cut";
/// The metadata that pairs the phis of the two headers, since LLVM may erase any of them.
const PAIR: &str = "tightloop.bce.pair";
/// Its text on a real phi whose copy never changes.
const FIXED: &str = "fixed";

struct Trial {
    fork: Value,
    /// The headers of the real loop and of the trial.
    real: Block,
    header: Block,
    /// Where the rare sides lead in the trial.
    stop: Block,
    outlook: Outlook,
}

/// Tries nests before the loops in them. Returns the headers of the fast copies, or `None` if the
/// function has not been touched.
pub fn run(
    function: &mut Function,
    flow: &Flow,
    failures: &Failures,
    options: &Options,
    budget: &mut Budget,
) -> Option<Vec<Block>> {
    let is_wanted = |l: &&Loop| is_worth_trying(function, flow, failures, options, l);
    let heights: Set<usize> = flow.loops().iter().filter(is_wanted).map(|l| l.height).collect();
    let mut copies = Vec::new();
    for height in (1..=TALLEST_TRIAL).rev().filter(|height| heights.contains(height)) {
        function.unless_fruitless(|function| {
            let made = attempt(function, options, budget, height);
            copies.extend(&made);
            !made.is_empty()
        });
    }
    (!heights.is_empty()).then_some(copies)
}

fn detours(failures: &Failures, l: &Loop) -> Vec<Check> {
    let checks = l.blocks.iter().filter_map(|&block| failures.any_check(block));
    checks.filter(|check| matches!(check.kind, Kind::Reports | Kind::Grows)).collect()
}

/// A check that reports needs a trial only if its call makes the loop load something again.
fn is_worth_trying(
    function: &Function,
    flow: &Flow,
    failures: &Failures,
    options: &Options,
    l: &Loop,
) -> bool {
    if l.height > TALLEST_TRIAL || !options.is_on("version") {
        return false;
    }
    let detours = detours(failures, l);
    let reloads = |inst: Value| inst.is(Opcode::Load) && !flow.defines(l.id, inst.operand(0));
    let is_hidden = !detours.is_empty()
        && (detours.iter().any(|check| check.kind == Kind::Grows) || l.instructions().any(reloads));
    is_hidden
        && copy::objection(function, l, Some(profit::cap(options)), options.forced()).is_none()
}

/// For loops of one height, which are therefore disjoint.
fn attempt(
    function: &mut Function,
    options: &Options,
    budget: &mut Budget,
    height: usize,
) -> Vec<Block> {
    let (flow, failures) = analyse(function, options);
    let is_open = |l: &&Loop| {
        l.height == height
            && is_worth_trying(function, &flow, &failures, options, l)
            && l.ends().is_some()
            && !is_marked(l, FALLBACK)
            && !is_marked(l, apply::VERSIONED)
            && effects::may_clone(&flow, l)
    };
    let loops = Vec::from_iter(flow.loops().iter().filter(is_open));
    let (trials, blocks): (Vec<_>, Vec<_>) =
        loops.into_iter().map(|l| Trial::open(l, &detours(&failures, l))).unzip();
    if trials.is_empty() {
        return Vec::new();
    }
    function.flow_changed();
    function.remove_unreachable_blocks();
    let alive: Set<Block> = function.blocks().collect();
    for (trial, blocks) in trials.iter().zip(blocks) {
        trial.simplify(function, blocks.into_iter().filter(|block| alive.contains(block)));
    }

    let (flow, failures) = analyse(function, options);
    let context = Context::new(function, &flow, &failures);
    let headed = |header| flow.loop_of(header).map(|id| &flow[id]).filter(|l| l.header == header);
    let mut plan = |trial: &Trial| {
        let pairs = trial.pairs();
        let (real, l) = (headed(trial.real).filter(|l| trial.is_bare(l))?, headed(trial.header)?);
        let cuts = trial.cuts(&flow, l)?;
        cuts.iter().for_each(|cut| cut.terminator().set_label(CUT, Some("")));
        Some((real, pairs?, choose::whole(context, &flow, options, l, &cuts, budget)?))
    };
    let plans = Vec::from_iter(trials.iter().map(&mut plan));
    let mut copies = Vec::new();
    for (trial, plan) in trials.iter().zip(plans) {
        let is_taken = plan.is_some();
        if let Some((real, pairs, mut plan)) = plan {
            let l = plan.l;
            let message = "the fast copy never stops to report an error or to grow a buffer";
            function.passed(real.site(), "DetoursRemoved", message);
            (plan.outlook, plan.leaves_hopes) = (trial.outlook, false);
            copies.extend(apply::apply(function, &flow, plan));
            hand_over(l, real, &pairs);
            let counted = function.is_counted().then_some(versioning::COPIED);
            let marks = [FALLBACK, apply::VERSIONED].into_iter().chain(counted);
            marks.for_each(|mark| versioning::mark(&flow, real, mark));
        }
        let choice = trial.fork.operand(0);
        choice.replace(choice.ty().constant(is_taken.into()));
    }
    fold::decide_branches(function);
    let alive: Set<Block> = function.blocks().collect();
    assert!(trials.iter().all(|trial| !alive.contains(&trial.stop)), "a trial could still run");
    copies.retain(|header| alive.contains(header));
    copies
}

impl Trial {
    /// Also returns the trial's blocks, of which some are now unreachable.
    fn open(l: &Loop, detours: &[Check]) -> (Trial, Vec<Block>) {
        l.header.phis().enumerate().for_each(|(n, phi)| phi.set_label(PAIR, Some(&n.to_string())));
        let jump = l.preheader.expect("the loop has both its ends").terminator();
        let copy = CloneMap::of(l, l.header, "");
        let (builder, header) = (Builder::before(jump), copy.block(l.header));
        let choice = builder.freeze_anyway(builder.int_type(1).poison());
        let fork = builder.branch(choice, header, l.header);
        jump.erase();

        let stop = l.header.new_before("tl.stop");
        Builder::at_end(stop, fork).unreachable();
        for check in detours {
            let branch = copy.value(check.branch.instruction);
            let rare = copy.block(check.branch.target(!check.passes));
            tidy::forget_edge(branch.parent(), rare);
            branch.replace_successor(rare, stop);
        }
        let grows = detours.iter().any(|check| check.kind == Kind::Grows);
        let outlook = if grows { Outlook::Hopeful } else { Outlook::Firm };
        (Trial { fork, real: l.header, header, stop, outlook }, copy.blocks)
    }

    /// Folds the phis that the rare sides no longer feed.
    fn simplify(&self, function: &Function, blocks: impl Iterator<Item = Block>) {
        let before = Vec::from_iter(self.header.phis().map(|phi| (phi, phi.label(PAIR))));
        fold::fold_values(function, blocks.flat_map(Block::phis), &Set::default());
        let folded = before.into_iter().filter(|(phi, _)| phi.block().is_none());
        let folded: Set<_> = folded.map(|(_, label)| label).collect();
        let fixed = self.real.phis().filter(|phi| folded.contains(&phi.label(PAIR)));
        fixed.for_each(|phi| phi.set_label(PAIR, Some(FIXED)));
    }

    /// Each real phi with its copy, unless that never changes. It takes the labels off.
    fn pairs(&self) -> Option<Vec<(Value, Option<Value>)>> {
        let unlabel = |phi: Value| {
            let label = phi.label(PAIR);
            phi.set_label(PAIR, None);
            (label, phi)
        };
        let copies: Map<_, _> = self.header.phis().map(unlabel).collect();
        let real = Vec::from_iter(self.real.phis().map(unlabel));
        let pair = |(label, phi): (Option<String>, Value)| match label.as_deref()? {
            FIXED => Some((phi, None)),
            _ => Some((phi, Some(*copies.get(&label)?))),
        };
        real.into_iter().map(pair).collect()
    }

    /// Whether nothing runs between the fork and the real loop. LLVM may have hoisted something there.
    fn is_bare(&self, real: &Loop) -> bool {
        real.ends().is_some_and(|(preheader, _)| {
            preheader.instructions().count() == 1
                && preheader.predecessors() == [self.fork.parent()]
        })
    }

    /// The blocks of the trial that may stop in place of taking a rare side. `None` if one is no longer
    /// in the loop, because only such a side led back from there.
    fn cuts(&self, flow: &Flow, l: &Loop) -> Option<Vec<Block>> {
        let mut stops = OrderedSet::from_iter([self.stop]);
        let mut next = 0;
        while let Some(&block) = stops.get_index(next) {
            let jumps = |from: &Block| from.successors().count() == 1;
            stops.extend(block.predecessors().into_iter().filter(jumps));
            next += 1;
        }
        let edges = stops.iter().flat_map(|block| block.predecessors());
        let cuts = edges.filter(|from| !stops.contains(from));
        cuts.map(|from| flow.contains(l.id, from).then_some(from)).collect()
    }
}

/// Sends what enters a trial, now that it has been versioned, into the real loop.
fn hand_over(trial: &Loop, real: &Loop, pairs: &[(Value, Option<Value>)]) {
    let is_entry = |from: &Block| !trial.latches.contains(from);
    let resume = trial.header.predecessors().into_iter().find(is_entry).expect("an entry");
    let preheader = real.preheader.expect("the loop has both its ends");
    for &(phi, copy) in pairs {
        let state = copy.map_or(phi.incoming_from(preheader), |copy| copy.incoming_from(resume));
        phi.add_incoming(state.expect("an entry"), resume);
    }
    // An audit may have added shadows since the pairing. They now say "perhaps poison".
    for shadow in real.header.phis().filter(|phi| phi.incoming_from(resume).is_none()) {
        assert!(shadow.may(&[Trait::Audit]) && shadow.ty().int_width() == Some(1));
        shadow.add_incoming(shadow.ty().constant(1), resume);
    }
    tidy::forget_edge(resume, trial.header);
    resume.terminator().replace_successor(trial.header, real.header);
}
