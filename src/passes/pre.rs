//! `tl-pre`: partial redundancy elimination by lazy code motion, through phis.
//!
//! ```text
//! if (c) x = a * b;                   if (c) t = x = a * b; else t = a * b;
//! y = a * b                    =>     y = t
//!
//! do { x = a[i]; y = a[i + 1];        x = a[0];
//!      ... } while (++i < n)   =>     do { y = a[i + 1]; ...; x = y } while (++i < n)
//! ```
//!
//! A point is *safe* if the value is available or anticipated there. Lazy code motion delays each
//! computation from its earliest safe point for as long as no path has the value already. What is
//! left is computed here directly: the value is *held* where some path from a computation has met
//! only safe points. It is computed on each edge from a point where it is not held to one where it
//! is, and the computations at held points go. A loop invariant is the case where that path is the
//! back edge, and a carried value the case where the back edge also renames it.
//!
//! Every path from an insertion reaches a computation that goes, with no call that may not return
//! and no cycle in between, and no two insertions on a path reach the same one. So no path gains a
//! computation, or a trap. It works on any IR; loops gain most after `tl-rotate`.
//!
//! It declines to insert on an edge that cannot be split or on a bare back edge, to carry a value
//! round a loop that is short of registers, and to insert anything when optimising for size.
//!
//! Knoop, Rüthing and Steffen, "Lazy code motion" (1992); in this form, Paleri, Srikant and
//! Shankar,
//! "A simple algorithm for partial redundancy elimination" (1998).

use super::Pass;
use crate::analysis::dataflow::Graph;
use crate::analysis::profit::pressure::Registers;
use crate::llvm::{Function, Map, Site};
use crate::options::Options;
use crate::rewrite::redundancy;

pub const PASS: Pass = Pass { name: c"tl-pre", options: &[redundancy::BUDGET], run };

/// Why nothing may be inserted on the edges into a node, or why a redundancy stays.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Refusal {
    NotAnticipated,
    UnsplittableEdge,
    OnlyMoves,
    ShortOfRegisters,
    AsksForVectors,
    OptimisedForSize,
}

impl Refusal {
    fn remark(self) -> (&'static str, &'static str) {
        match self {
            Refusal::NotAnticipated => (
                "NotAnticipated",
                "computing it earlier would add work to a path that may not need it; \
                compute it before the branch or call if that is always safe",
            ),
            Refusal::UnsplittableEdge => (
                "UnsplittableEdge",
                "it would have to be computed on an exception edge or a computed jump",
            ),
            Refusal::OnlyMoves => {
                ("OnlyMoves", "the loop changes the value, so only the first iteration would gain")
            }
            Refusal::ShortOfRegisters => (
                "ShortOfRegisters",
                "the loop has no register to carry the value in; split the loop",
            ),
            Refusal::AsksForVectors => (
                "AsksForVectors",
                "the loop asks to be vectorized, which a carried value may prevent",
            ),
            Refusal::OptimisedForSize => ("OptimisedForSize", "the function is optimised for size"),
        }
    }
}

fn run(function: &mut Function, options: &Options) {
    redundancy::eliminate(function, options, |function, graph, explains| {
        let placement = Placement::new(function, graph, options.forced());
        let held = placement.held(None);
        if function.wants_remarks() {
            placement.report(function, &held, explains);
        }
        held
    });
}

struct Placement<'a> {
    graph: &'a Graph<'a>,
    available: Vec<bool>,
    partially_available: Vec<bool>,
    refusals: Vec<Option<Refusal>>,
}

impl<'a> Placement<'a> {
    fn new(function: &Function, graph: &'a Graph<'a>, forced: bool) -> Placement<'a> {
        let (available, partially_available) =
            (graph.available(), graph.partially_available(|_| true));
        let mut placement =
            Placement { graph, available, partially_available, refusals: Vec::new() };
        let (flow, for_size) = (graph.flow, function.optimises_for_size());
        let (registers, mut needs) = (Registers::available(function), Map::default());
        for (n, node) in graph.nodes.iter().enumerate() {
            let carrier = || {
                let l = flow.loop_of(node.block).map(|id| &flow[id]);
                l.filter(|l| l.header == node.block && graph.expression(n).uses_phi_of(node.block))
            };
            let mut is_crowded = || {
                carrier().is_some_and(|l| {
                    let needed = *needs.entry(l.id).or_insert_with(|| Registers::needed(flow, l));
                    !needed.has_room_for(node.like.ty(), registers)
                })
            };
            let refusal = match () {
                () if !placement.partially_available[n] => None,
                () if placement.needs_unsplittable_edge(n) => Some(Refusal::UnsplittableEdge),
                () if for_size => Some(Refusal::OptimisedForSize),
                () if carrier().is_some_and(|l| l.asks_for_vectors()) => {
                    Some(Refusal::AsksForVectors)
                }
                () if !forced && placement.needs_back_edge(n) => Some(Refusal::OnlyMoves),
                () if !forced && is_crowded() => Some(Refusal::ShortOfRegisters),
                () => None,
            };
            placement.refusals.push(refusal);
        }
        placement
    }

    fn needs_unsplittable_edge(&self, n: usize) -> bool {
        let (graph, node) = (self.graph, &self.graph.nodes[n]);
        let mut lacking = node.before.iter().filter(|&&e| !graph.at_bottom(e, &self.available));
        lacking.any(|&earlier| !redundancy::may_insert_on(graph.nodes[earlier].block, node.block))
    }

    fn needs_back_edge(&self, n: usize) -> bool {
        let (graph, node) = (self.graph, &self.graph.nodes[n]);
        let mut lacking =
            node.before.iter().filter(|&&e| !graph.at_bottom(e, &self.partially_available));
        lacking.any(|&earlier| graph.flow.dominates(node.block, graph.nodes[earlier].block))
    }

    /// Where the value is held, or would be but for the refusal that is `waived`. A refused node
    /// does not count as anticipating, so nothing is inserted for its sake further up either.
    fn held(&self, waived: Option<Refusal>) -> Vec<bool> {
        let anticipated =
            self.graph.anticipated(|n| self.refusals[n].is_none_or(|r| Some(r) == waived));
        self.graph.partially_available(|n| self.available[n] || anticipated[n])
    }

    fn report(&self, function: &Function, held: &[bool], explains: bool) {
        use Refusal::*;
        let causes =
            [UnsplittableEdge, OptimisedForSize, OnlyMoves, ShortOfRegisters, AsksForVectors];
        let causes = causes.map(|refusal| (refusal, self.held(Some(refusal))));
        for (n, node) in self.graph.nodes.iter().enumerate() {
            let Some(site) = node.local.exposed.map(Site::instruction) else { continue };
            if held[n] {
                let (name, message) = self.gain(n);
                function.passed(site, name, message);
            } else if explains && self.partially_available[n] {
                let cause = causes.iter().find(|(_, held)| held[n]);
                let (name, why) = cause.map_or(NotAnticipated, |&(refusal, _)| refusal).remark();
                function.missed(site, name, format_args!("partial redundancy kept: {why}"));
            }
        }
    }

    fn gain(&self, n: usize) -> (&'static str, &'static str) {
        let (flow, block) = (self.graph.flow, self.graph.nodes[n].block);
        let expression = self.graph.expression(n);
        match flow.loop_of(block).map(|id| &flow[id]) {
            _ if self.available[n] => redundancy::AVAILABLE,
            Some(l) if expression.uses_phi_of(l.header) && l.header == block => {
                ("Carried", "computation replaced by the value from the iteration before")
            }
            Some(l) if !expression.leaves().any(|v| flow.defines(l.id, v)) && l.header == block => {
                ("Hoisted", "computation moved out of the loop's usual path")
            }
            _ => ("Moved", "computation moved to the paths that did not have its value"),
        }
    }
}
