//! Availability, partial availability and anticipation of expressions, through phis.
//!
//! A node is one expression at the top of one block. For each edge into the block it has a
//! predecessor: the same value, named as it is at the end of that edge's source. So `a[i]` at a
//! loop's header is preceded by `a[0]` in the preheader and by `a[i + 1]` in the latch, and the
//! classic equations then see values that are carried between iterations.
//!
//! Bit vectors would cost blocks times expressions. This graph is built on demand instead,
//! backwards from each expression asked about and for a bounded number of steps, so time is linear.
//! Where the search stops, the expression counts as unavailable, which is always safe.
//!
//! Bodík and Anik, "Path-sensitive value-flow analysis" (1998), call it the value name graph.

mod fixpoint;
mod local;

pub use local::{Catalogue, ExpressionId, Local};

use super::expression::Expression;
use super::flow::Flow;
use crate::llvm::{Block, Function, Map, Set, Value};
use fixpoint::{Fixpoint, solve};
use smallvec::SmallVec;
use std::collections::VecDeque;

/// The edges and alias queries that one search may spend: a loop body of some sixty blocks.
const STEPS_PER_SEARCH: usize = 200;

/// The steps for a whole function, unless the option `budget` gives another number.
pub const STEPS_PER_FUNCTION: u32 = 2_000_000;

pub struct Node {
    pub block: Block,
    pub expression: ExpressionId,
    /// An instruction that the search for this node began at. A load lends it its type tag.
    pub like: Value,
    pub local: Local,
    /// One for each of `Flow::predecessors`, or none if the search ended here.
    pub before: SmallVec<[usize; 2]>,
    /// The nodes that have this one in `before`.
    after: SmallVec<[usize; 2]>,
}

/// How far back a search goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// As far as a computation of the value might be, but not through a loop header's phis.
    SameIteration,
    /// Also once round a loop.
    PreviousIteration,
    /// Also where nothing can be available, to find all that is anticipated.
    Whole,
}

/// The function's steps ran out.
pub struct OverBudget;

pub struct Graph<'a> {
    function: &'a Function,
    pub flow: &'a Flow,
    pub catalogue: Catalogue<'a>,
    pub nodes: Vec<Node>,
    known: Map<(Block, ExpressionId, usize), usize>,
    budget: usize,
}

impl<'a> Graph<'a> {
    pub fn new(function: &'a Function, flow: &'a Flow, budget: u32) -> Graph<'a> {
        let (catalogue, budget) = (Catalogue::new(function, flow), budget as usize);
        Graph { function, flow, catalogue, nodes: Vec::new(), known: Map::default(), budget }
    }

    /// Adds the node for the expression of `like` at the top of `block`, where its leaves have to
    /// exist, and the nodes that it depends on.
    pub fn search(
        &mut self,
        block: Block,
        (like, id): (Value, ExpressionId),
        extent: Extent,
    ) -> Result<usize, OverBudget> {
        let mut steps = STEPS_PER_SEARCH;
        let start = self.node(block, id, like, &mut steps);
        let mut queue = VecDeque::from([(start, extent != Extent::SameIteration)]);
        while let Some((n, carries)) = queue.pop_front() {
            let Node { block, expression: id, .. } = self.nodes[n];
            let (sources, rank) = (self.flow.predecessors(block), self.flow.rank(block));
            let is_back = |from: Block| self.flow.rank(from) >= rank;
            let translates = self.catalogue.get(id).uses_phi_of(block);
            if !self.nodes[n].before.is_empty()
                || sources.len() >= steps
                || translates && !carries && sources.iter().copied().any(is_back)
                || extent != Extent::Whole
                    && !rank.is_some_and(|rank| self.catalogue.may_precede(id, rank))
            {
                continue;
            }
            steps -= sources.len();
            for &from in sources {
                let id = if translates { self.translate(id, from, block) } else { id };
                let earlier = self.node(from, id, like, &mut steps);
                self.nodes[n].before.push(earlier);
                self.nodes[earlier].after.push(n);
                if self.nodes[earlier].local.transparent {
                    // One lap is enough: each further one would give a new name, without end.
                    queue.push_back((earlier, carries && !(translates && is_back(from))));
                }
            }
        }
        self.budget = self.budget.checked_sub(STEPS_PER_SEARCH - steps).ok_or(OverBudget)?;
        Ok(start)
    }

    fn translate(&mut self, id: ExpressionId, from: Block, to: Block) -> ExpressionId {
        let translated = self.catalogue.get(id).translate(self.function, from, to);
        self.catalogue.intern(translated)
    }

    fn node(&mut self, block: Block, id: ExpressionId, like: Value, steps: &mut usize) -> usize {
        *self.known.entry((block, id, like.type_tag())).or_insert_with(|| {
            let local = self.catalogue.local(block, id, like, steps);
            let (before, after) = Default::default();
            self.nodes.push(Node { block, expression: id, like, local, before, after });
            self.nodes.len() - 1
        })
    }

    pub fn expression(&self, n: usize) -> &Expression {
        self.catalogue.get(self.nodes[n].expression)
    }

    /// Whether a forward property holds at the bottom of a node's block, given `bits` at the tops.
    pub fn at_bottom(&self, n: usize, bits: &[bool]) -> bool {
        let local = &self.nodes[n].local;
        local.provider.is_some() || local.transparent && bits[n]
    }

    /// Every path to here has computed the value.
    pub fn available(&self) -> Vec<bool> {
        let readers = |n: usize| &self.nodes[n].after[..];
        solve(self.nodes.len(), Fixpoint::Greatest, readers, |n, bits| {
            let before = &self.nodes[n].before;
            !before.is_empty() && before.iter().all(|&earlier| self.at_bottom(earlier, bits))
        })
    }

    /// Some path to here has computed the value, and has since met only nodes that are `allowed`.
    pub fn partially_available(&self, allowed: impl Fn(usize) -> bool) -> Vec<bool> {
        let readers = |n: usize| &self.nodes[n].after[..];
        solve(self.nodes.len(), Fixpoint::Least, readers, |n, bits| {
            allowed(n) && self.nodes[n].before.iter().any(|&earlier| self.at_bottom(earlier, bits))
        })
    }

    /// Every path from here computes the value, and meets only nodes that are `allowed` on its way.
    /// The least solution does not look past a cycle, which might never end.
    pub fn anticipated(&self, allowed: impl Fn(usize) -> bool) -> Vec<bool> {
        let readers = |n: usize| &self.nodes[n].before[..];
        solve(self.nodes.len(), Fixpoint::Least, readers, |n, bits| {
            let Node { block, local, ref after, .. } = self.nodes[n];
            let on_every_edge = || {
                let later = after.iter().filter(|&&later| bits[later]);
                let covered: Set<Block> = later.map(|&later| self.nodes[later].block).collect();
                !covered.is_empty() && block.successors().all(|to| covered.contains(&to))
            };
            allowed(n)
                && local.certain
                && (local.exposed.is_some() || local.transparent && on_every_edge())
        })
    }
}
