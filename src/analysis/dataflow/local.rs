//! What one block does to one expression: the local properties of the data-flow problems.

use crate::analysis::effects;
use crate::analysis::expression::{self, Expression};
use crate::analysis::flow::Flow;
use crate::llvm::{Block, Function, Map, Opcode, OrderedSet, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExpressionId(pub usize);

#[derive(Clone, Copy, Default)]
pub struct Local {
    /// The instruction that computes the value which the expression has at the top of the block.
    pub exposed: Option<Value>,
    /// The instruction that provides the value which it has at the bottom.
    pub provider: Option<Value>,
    /// The block neither computes nor changes it.
    pub transparent: bool,
    /// Control is certain to get from the top to `exposed`, or to the bottom if there is none.
    pub certain: bool,
}

/// An instruction and its place in its block.
type Placed = (usize, Value);

#[derive(Default)]
struct Events {
    writers: Vec<Placed>,
    first_stop: Option<usize>,
}

/// The expressions of a function, and where they occur. Calls and phis are left out: two calls may
/// turn out not to merge, and by then code would have been placed for them.
pub struct Catalogue<'a> {
    function: &'a Function,
    expressions: OrderedSet<Expression>,
    /// The instructions that have an expression, in reverse post-order.
    pub occurrences: Vec<(Value, ExpressionId)>,
    within: Map<(Block, ExpressionId), Vec<Placed>>,
    stores: Map<Value, ExpressionId>,
    events: Map<Block, Events>,
    /// No block of lower rank can be reached from an occurrence, unless the flow is irreducible.
    first_reached: Vec<usize>,
}

impl<'a> Catalogue<'a> {
    pub fn new(function: &'a Function, flow: &Flow) -> Catalogue<'a> {
        let mut catalogue = Catalogue {
            function,
            expressions: OrderedSet::default(),
            occurrences: Vec::new(),
            within: Map::default(),
            stores: Map::default(),
            events: Map::default(),
            first_reached: Vec::new(),
        };
        for (rank, &block) in flow.blocks().iter().enumerate() {
            let outermost = flow.outwards(flow.loop_of(block)).last();
            let reached = outermost.and_then(|id| flow.rank(flow[id].header)).unwrap_or(rank + 1);
            catalogue.read_block(flow, block, reached);
        }
        catalogue
    }

    fn read_block(&mut self, flow: &Flow, block: Block, reached: usize) {
        let mut events = Events::default();
        for (place, inst) in block.instructions().enumerate() {
            if expression::disturbs_memory(inst) {
                events.writers.push((place, inst));
            }
            if effects::may_stop(inst) {
                events.first_stop.get_or_insert(place);
            }
            if !matches!(inst.opcode(), Some(Opcode::Phi | Opcode::Call))
                && let Some(expression) = Expression::of(self.function, flow, inst)
            {
                let id = self.intern(expression);
                self.first_reached[id.0] = self.first_reached[id.0].min(reached);
                self.within.entry((block, id)).or_default().push((place, inst));
                self.occurrences.push((inst, id));
                if inst.is(Opcode::Store) {
                    self.stores.insert(inst, id);
                }
            }
        }
        self.events.insert(block, events);
    }

    pub fn intern(&mut self, expression: Expression) -> ExpressionId {
        let (index, _) = self.expressions.insert_full(expression);
        self.first_reached.resize(self.expressions.len(), usize::MAX);
        ExpressionId(index)
    }

    pub fn get(&self, id: ExpressionId) -> &Expression {
        &self.expressions[id.0]
    }

    /// Whether a search backwards from the block of this rank could meet the expression, as it is
    /// or translated.
    pub fn may_precede(&self, id: ExpressionId, rank: usize) -> bool {
        self.first_reached[id.0] <= rank || self.get(id).leaves().any(|leaf| leaf.is(Opcode::Phi))
    }

    /// `like` lends a load its type tag. Each alias query takes one of `steps`, and without them
    /// the answer is that the block may change the expression.
    pub fn local(&self, block: Block, id: ExpressionId, like: Value, steps: &mut usize) -> Local {
        let (expression, events) = (self.get(id), &self.events[&block]);
        let writers = if expression.reads_memory() { &events.writers[..] } else { &[] };
        let mut is_clear = |from: usize, to: usize| {
            let before = |limit| writers.partition_point(|&(place, _)| place < limit);
            writers[before(from)..before(to)].iter().all(|&(_, writer)| {
                *steps = steps.saturating_sub(1);
                *steps > 0 && !self.may_clobber(writer, expression, like)
            })
        };
        let exists_at_top = expression.exists_at_top_of(block);
        let Some(found) = self.within.get(&(block, id)) else {
            let transparent = exists_at_top && is_clear(0, usize::MAX);
            return Local { transparent, certain: events.first_stop.is_none(), ..Local::default() };
        };
        let ((first_place, first), (last_place, last)) = (found[0], found[found.len() - 1]);
        let is_reader = !first.is(Opcode::Store) && first.type_tag() == like.type_tag();
        Local {
            exposed: (exists_at_top && is_reader && is_clear(0, first_place)).then_some(first),
            provider: is_clear(last_place + 1, usize::MAX).then_some(last),
            transparent: false,
            certain: events.first_stop.is_none_or(|place| place > first_place),
        }
    }

    /// After translation no instruction need compute the address, so LLVM is asked only about its
    /// base. Offsets from one base are compared here.
    fn may_clobber(&self, writer: Value, expression: &Expression, like: Value) -> bool {
        let Expression::Memory(ty, address) = expression else { return true };
        let by_offset = || {
            let Expression::Memory(stored, at) = self.get(*self.stores.get(&writer)?) else {
                return None;
            };
            address.overlaps(self.function.store_size(*ty)?, at, self.function.store_size(*stored)?)
        };
        by_offset().unwrap_or_else(|| {
            expression::may_reveal_write(writer, address.base)
                || self.function.may_write_through(writer, address.base, like)
        })
    }
}
