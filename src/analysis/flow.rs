//! A snapshot of the control flow: reachable blocks, dominators and loops, taken from LLVM.
//!
//! Passes walk blocks only through this, so they never meet unreachable code, which may use its
//! own values. Moving instructions keeps a snapshot true. After an edge changes, it still
//! describes the loops that the change did not touch, which lets a pass rewrite many disjoint
//! loops for the price of one snapshot.

use crate::llvm::{Block, Function, Map, Opcode, OrderedSet, Set, Site, Value};
use std::ops::Index;

/// Loops are numbered in reverse post-order of their headers, so an outer loop comes first.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub struct LoopId(usize);

pub struct Loop {
    pub id: LoopId,
    pub header: Block,
    pub parent: Option<LoopId>,
    pub children: Vec<LoopId>,
    /// 1 for an outermost loop.
    pub depth: usize,
    /// 1 for an innermost loop.
    pub height: usize,
    /// In reverse post-order, the header first, those of inner loops included.
    pub blocks: Vec<Block>,
    /// The only block that enters the loop, if it does nothing but jump to the header.
    pub preheader: Option<Block>,
    pub latches: Vec<Block>,
    /// The edges that leave the loop, each pair of blocks once.
    pub exits: Vec<(Block, Block)>,
    /// Whether the loop holds a cycle that is not a loop, as `goto` can make.
    pub irreducible: bool,
}

impl Loop {
    /// The preheader and the source of the only back edge, which most rewrites need.
    pub fn ends(&self) -> Option<(Block, Block)> {
        match self.latches[..] {
            [latch] if latch.successors().filter(|&to| to == self.header).count() == 1 => {
                Some((self.preheader?, latch))
            }
            _ => None,
        }
    }

    pub fn instructions(&self) -> impl Iterator<Item = Value> + Clone {
        self.blocks.iter().flat_map(|block| block.instructions())
    }

    /// The blocks that the exits lead to, each once.
    pub fn exit_blocks(&self) -> OrderedSet<Block> {
        self.exits.iter().map(|&(_, to)| to).collect()
    }

    /// The terminator that carries the loop's metadata.
    pub fn back_edge(&self) -> Value {
        self.latches[0].terminator()
    }

    /// Whether a pragma asks for the loop to be vectorized. A rewrite must then add no recurrence
    /// that the vectorizer would refuse.
    pub fn asks_for_vectors(&self) -> bool {
        let property = |name| self.back_edge().loop_property(&format!("llvm.loop.{name}"));
        let is_asked = property("vectorize.enable").is_some_and(|on| on != 0)
            || ["vectorize.width", "interleave.count"].iter().any(|name| property(name) > Some(1));
        is_asked && property("isvectorized").is_none()
    }

    /// The place for a remark about the whole loop.
    pub fn site(&self) -> Site {
        Site::whole_loop(self.header.terminator(), self.back_edge())
    }

    /// The place for a remark about one of the loop's instructions.
    pub fn site_of(&self, inst: Value) -> Site {
        Site::in_loop(inst, self.back_edge())
    }
}

#[derive(Default)]
struct Node {
    /// Reachable ones, once for each edge.
    predecessors: Vec<Block>,
    dominator: Option<Block>,
    dominated: Vec<Block>,
    /// The pre-order numbers of this block's subtree of the dominator tree.
    subtree: std::ops::Range<usize>,
    innermost: Option<LoopId>,
}

pub struct Flow {
    order: Vec<Block>,
    ranks: Map<Block, usize>,
    nodes: Vec<Node>,
    loops: Vec<Loop>,
}

/// The reachable blocks, for a walk that needs neither dominators nor loops.
pub fn reverse_post_order(entry: Block) -> Vec<Block> {
    // Successors are taken last first, so that the order follows the text where it can.
    let open = |block: Block| (block, block.successors().collect::<Vec<_>>());
    let (mut order, mut seen, mut stack) = (Vec::new(), Set::from_iter([entry]), vec![open(entry)]);
    while let Some((block, successors)) = stack.last_mut() {
        match successors.pop() {
            Some(next) if seen.insert(next) => stack.push(open(next)),
            Some(_) => {}
            None => {
                order.push(*block);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}

impl Flow {
    pub fn new(function: &Function) -> Flow {
        let order = reverse_post_order(function.entry());
        let ranks = order.iter().enumerate().map(|(rank, &block)| (block, rank)).collect();
        let nodes = order.iter().map(|_| Node::default()).collect();
        let mut flow = Flow { order, ranks, nodes, loops: Vec::new() };
        flow.read_dominators(function);
        flow.read_loops(function);
        flow.classify_edges();
        flow
    }

    fn read_dominators(&mut self, function: &Function) {
        for (rank, &block) in self.order.iter().enumerate().skip(1) {
            let dominator = function.immediate_dominator(block).expect("stale dominator tree");
            self.nodes[rank].dominator = Some(dominator);
            self.nodes[self.ranks[&dominator]].dominated.push(block);
        }
        let mut sizes = vec![1; self.order.len()];
        for rank in (1..self.order.len()).rev() {
            sizes[self.ranks[&self.nodes[rank].dominator.unwrap()]] += sizes[rank];
        }
        self.nodes[0].subtree = 0..sizes[0];
        for rank in 0..self.order.len() {
            let mut next = self.nodes[rank].subtree.start + 1;
            for n in 0..self.nodes[rank].dominated.len() {
                let child = self.ranks[&self.nodes[rank].dominated[n]];
                self.nodes[child].subtree = next..next + sizes[child];
                next += sizes[child];
            }
        }
    }

    fn read_loops(&mut self, function: &Function) {
        for (rank, &block) in self.order.iter().enumerate() {
            let Some(header) = function.loop_header(block) else { continue };
            if header == block {
                let id = LoopId(self.loops.len());
                let parent = function.outer_loop_header(header).and_then(|h| self.loop_of(h));
                let depth = parent.map_or(1, |parent| self[parent].depth + 1);
                parent.inspect(|parent| self.loops[parent.0].children.push(id));
                self.loops.push(Loop {
                    id,
                    header,
                    parent,
                    children: Vec::new(),
                    depth,
                    height: 1,
                    blocks: Vec::new(),
                    preheader: None,
                    latches: Vec::new(),
                    exits: Vec::new(),
                    irreducible: false,
                });
                self.nodes[rank].innermost = Some(id);
            }
            self.nodes[rank].innermost = self.loop_of(header);
            let mut around = self.nodes[rank].innermost;
            while let Some(id) = around {
                self.loops[id.0].blocks.push(block);
                around = self[id].parent;
            }
        }
        for index in (0..self.loops.len()).rev() {
            if let Some(parent) = self.loops[index].parent {
                self.loops[parent.0].height = self[parent].height.max(self.loops[index].height + 1);
            }
        }
    }

    fn classify_edges(&mut self) {
        for (rank, from) in self.order.clone().into_iter().enumerate() {
            for to in from.successors() {
                let predecessors = &mut self.nodes[self.ranks[&to]].predecessors;
                let repeated = predecessors.last() == Some(&from);
                predecessors.push(from);
                if repeated {
                    continue;
                }
                let tangled = self.ranks[&to] <= rank && !self.dominates(to, from);
                let mut around = self.loop_of(from);
                while let Some(id) = around {
                    let inside = self.contains(id, to);
                    let l = &mut self.loops[id.0];
                    if !inside {
                        l.exits.push((from, to));
                    } else if to == l.header {
                        l.latches.push(from);
                    }
                    l.irreducible |= inside && tangled;
                    around = l.parent.filter(|_| !inside || tangled);
                }
            }
        }
        for index in 0..self.loops.len() {
            let l = &self.loops[index];
            let mut entries = self.predecessors(l.header).iter().filter(|b| !l.latches.contains(b));
            let only = entries.next().copied().filter(|_| entries.next().is_none());
            self.loops[index].preheader = only.filter(|block| {
                block.terminator().is(Opcode::Br) && block.terminator().as_branch().is_none()
            });
        }
    }

    /// The reachable blocks in reverse post-order: a block comes after those that dominate it.
    pub fn blocks(&self) -> &[Block] {
        &self.order
    }

    /// A block's place in [`Flow::blocks`]. Unreachable and new blocks have none.
    pub fn rank(&self, block: Block) -> Option<usize> {
        self.ranks.get(&block).copied()
    }

    fn node(&self, block: Block) -> Option<&Node> {
        self.rank(block).map(|rank| &self.nodes[rank])
    }

    /// The reachable predecessors, once for each edge.
    pub fn predecessors(&self, block: Block) -> &[Block] {
        self.node(block).map_or(&[], |node| &node.predecessors)
    }

    pub fn immediate_dominator(&self, block: Block) -> Option<Block> {
        self.node(block)?.dominator
    }

    /// The children in the dominator tree.
    pub fn dominated(&self, block: Block) -> &[Block] {
        self.node(block).map_or(&[], |node| &node.dominated)
    }

    /// Whether every path to `b` passes `a`. False if either is unreachable or new.
    pub fn dominates(&self, a: Block, b: Block) -> bool {
        self.node(a).zip(self.node(b)).is_some_and(|(a, b)| a.subtree.contains(&b.subtree.start))
    }

    /// Whether the instruction `at` could take `value` as an operand.
    pub fn is_available(&self, value: Value, at: Value) -> bool {
        let Some(block) = value.block() else { return !value.is_instruction() };
        if value == block.terminator() {
            // The result of an invoke exists only on its normal edge.
            let normal = block.successors().next().filter(|&to| self.predecessors(to) == [block]);
            return normal.is_some_and(|normal| self.dominates(normal, at.parent()));
        }
        if block == at.parent() {
            value.comes_before(at)
        } else {
            self.dominates(block, at.parent())
        }
    }

    /// All loops, each before its inner loops.
    pub fn loops(&self) -> &[Loop] {
        &self.loops
    }

    /// The innermost loop that holds `block`.
    pub fn loop_of(&self, block: Block) -> Option<LoopId> {
        self.node(block)?.innermost
    }

    /// A loop and all the loops inside it, each before its inner loops.
    pub fn nest<'f>(&'f self, l: &'f Loop) -> impl Iterator<Item = &'f Loop> {
        let headed =
            |&block: &Block| self.loop_of(block).map(|id| &self[id]).filter(|l| l.header == block);
        l.blocks.iter().filter_map(headed)
    }

    /// `inner` and the loops around it, from the inside out.
    pub fn outwards(&self, inner: Option<LoopId>) -> impl Iterator<Item = LoopId> {
        std::iter::successors(inner, |&id| self[id].parent)
    }

    /// Whether `inner` is `outer` or lies within it.
    pub fn encloses(&self, outer: LoopId, inner: Option<LoopId>) -> bool {
        self.outwards(inner).take_while(|&id| id >= outer).any(|id| id == outer)
    }

    pub fn contains(&self, id: LoopId, block: Block) -> bool {
        self.encloses(id, self.loop_of(block))
    }

    /// Whether `value` is an instruction of the loop.
    pub fn defines(&self, id: LoopId, value: Value) -> bool {
        value.block().is_some_and(|block| self.contains(id, block))
    }

    /// Whether `block` runs in every iteration that goes round again.
    pub fn runs_every_iteration(&self, id: LoopId, block: Block) -> bool {
        self[id].latches.iter().all(|&latch| self.dominates(block, latch))
    }

    /// The instructions of a loop that are in none of its inner loops.
    pub fn own_instructions<'f>(&'f self, l: &'f Loop) -> impl Iterator<Item = Value> + 'f {
        let own = l.blocks.iter().filter(|&&block| self.loop_of(block) == Some(l.id));
        own.flat_map(|block| block.instructions())
    }

    /// Whether only the loop itself leads to its exit blocks.
    pub fn has_own_exits(&self, l: &Loop) -> bool {
        let mut entries = l.exit_blocks().into_iter().flat_map(|exit| self.predecessors(exit));
        entries.all(|&from| self.contains(l.id, from))
    }
}

impl Index<LoopId> for Flow {
    type Output = Loop;

    fn index(&self, id: LoopId) -> &Loop {
        &self.loops[id.0]
    }
}
