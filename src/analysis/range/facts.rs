//! Gathering the inequalities that hold in a block: from the branches on the way there, and from
//! the loops around it.

use super::{ExitCount, Model};
use crate::analysis::conditions;
use crate::analysis::flow::{Flow, Loop, LoopId};
use crate::arith::{Fact, Origin, Poly};
use crate::llvm::{Block, Map, Value};
use std::rc::Rc;

/// How many dominators are looked at in each loop around a block, and outside them all.
const DOMINATORS_PER_LEVEL: usize = 24;
/// How many loops around a block are looked at.
const LEVELS: usize = 6;

/// Facts that hold wherever none of the witnesses is poison.
#[derive(Clone)]
pub struct Witnessed {
    pub witnesses: Vec<Value>,
    pub facts: Rc<[Fact]>,
}

/// What has been found out about loops and edges. A loop's summary rests only on those of the
/// loops around it, which are made first.
#[derive(Default)]
pub struct Summaries {
    pub counts: Map<LoopId, Rc<[ExitCount]>>,
    /// They hold throughout the loop.
    pub carried: Map<LoopId, Vec<Witnessed>>,
    /// They hold in the blocks that this one dominates.
    on_entry: Map<Block, Rc<[Fact]>>,
    /// Whether a summary is being made.
    is_busy: bool,
}

/// The loops around `block` from the inside out, and then `None`, each with the nearest dominators
/// of `block` that follow its header.
pub fn dominators(
    flow: &Flow,
    block: Block,
) -> impl Iterator<Item = (Option<LoopId>, impl Iterator<Item = Block>)> {
    let levels = flow.outwards(flow.loop_of(block)).map(Some).chain([None]).take(LEVELS);
    levels.scan(Some(block), move |at, level| {
        let header = level.map(|l| flow[l].header);
        let chain = std::iter::successors(*at, move |&block| flow.immediate_dominator(block));
        *at = header.and_then(|header| flow.immediate_dominator(header));
        Some((level, chain.take_while(move |&b| Some(b) != header).take(DOMINATORS_PER_LEVEL)))
    })
}

impl Model<'_> {
    /// The counts of a loop's ordinary exits. Failing checks are not counted.
    pub fn exit_counts(&mut self, id: LoopId) -> Rc<[ExitCount]> {
        if !self.summaries.counts.contains_key(&id) {
            self.summarise(Some(id), false);
        }
        self.summaries.counts.get(&id).cloned().unwrap_or_default()
    }

    /// Summarises `inner` and the loops around it. `whole` asks for its carried facts too.
    fn summarise(&mut self, inner: Option<LoopId>, whole: bool) {
        if std::mem::replace(&mut self.summaries.is_busy, true) {
            return;
        }
        let flow = self.context.flow;
        for id in flow.outwards(inner).take(LEVELS).collect::<Vec<_>>().into_iter().rev() {
            if !self.summaries.counts.contains_key(&id) {
                let counts = super::trips::count_exits(self, &flow[id]);
                self.summaries.counts.insert(id, counts.into());
            }
            if (whole || Some(id) != inner) && !self.summaries.carried.contains_key(&id) {
                super::carried::find(self, &flow[id]);
            }
        }
        self.summaries.is_busy = false;
    }

    /// Summarises a loop while the summary of the one around it is being made. It rests on as much
    /// of that as there is so far.
    pub(super) fn summarise_inner(&mut self, l: &Loop) {
        if !self.summaries.counts.contains_key(&l.id) {
            let counts = super::trips::count_exits(self, l);
            self.summaries.counts.insert(l.id, counts.into());
        }
        if !self.summaries.carried.contains_key(&l.id) {
            super::carried::find(self, l);
        }
    }

    /// The facts that hold throughout `block`, the nearest first.
    pub(super) fn facts_in(&mut self, block: Block) -> Vec<Witnessed> {
        let (flow, mut found) = (self.context.flow, Vec::new());
        self.summarise(flow.loop_of(block), true);
        let always = |facts| Witnessed { witnesses: Vec::new(), facts };
        for (level, chain) in dominators(flow, block) {
            // What was tested inside an earlier loop is about values that are out of reach.
            let own = chain.filter(|&block| flow.loop_of(block) == level);
            found.extend(own.map(|block| always(self.facts_on_entry(block))));
            if let Some(l) = level {
                found.extend(self.summaries.carried.get(&l).into_iter().flatten().cloned());
                found.push(always(self.iteration_facts(l, block)));
            }
        }
        found.retain(|group| !group.facts.is_empty());
        found
    }

    /// The iteration is at most each exit's count, and less once that exit has been passed.
    fn iteration_facts(&mut self, l: LoopId, block: Block) -> Rc<[Fact]> {
        let (flow, k) = (self.context.flow, Poly::from(self.iteration(l)));
        let bound = |exit: &ExitCount| {
            let passed = flow.predecessors(exit.onward) == [exit.block]
                && flow.dominates(exit.onward, block);
            let room = &exit.count - &k - i128::from(passed);
            Fact::given(room, exit.needs.clone()).because(Origin::TripCount)
        };
        self.exit_counts(l).iter().map(bound).collect()
    }

    fn facts_on_entry(&mut self, block: Block) -> Rc<[Fact]> {
        if let Some(known) = self.summaries.on_entry.get(&block) {
            return known.clone();
        }
        let (flow, mut facts) = (self.context.flow, Vec::new());
        if let Some((from, condition)) = conditions::on_entry(flow, block)
            && flow.loop_of(from).is_none_or(|l| flow.contains(l, block))
        {
            let counts = flow.loop_of(from).map(|l| self.exit_counts(l)).unwrap_or_default();
            let in_loop = flow.loop_of(from).is_some();
            for part in condition.parts() {
                let origin = if counts.iter().any(|exit| exit.test == part) {
                    Origin::ExitTest
                } else if in_loop && self.context.failures.check(from).is_some() {
                    Origin::Check
                } else {
                    Origin::Branch
                };
                facts
                    .extend(self.forms.facts_of(part).into_iter().map(|fact| fact.because(origin)));
            }
        }
        self.summaries.on_entry.entry(block).or_insert(facts.into()).clone()
    }
}
