//! Which loads can be made before a loop without a new fault.
//!
//! One that LLVM knows to be dereferenceable can. So can one whose address the first iteration is
//! sure to access: the guard speculates the tests on every path there, and takes the checked loop
//! if one of them would leave.

use crate::analysis::conditions::{self, Condition};
use crate::analysis::effects;
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::range::Context;
use crate::llvm::{Block, Map, Opcode, OrderedSet, Set, Tags, Trait, Value};

/// The tallest expression that is speculated, counting those that its loads wait for.
const TALLEST: u32 = 24;

#[derive(Clone)]
pub struct Speculation<'p, 'a> {
    context: Context<'a>,
    l: &'p Loop,
    tags: Tags,
    /// All that touches memory in the loop, in the order of its blocks.
    memory: &'p [Value],
    /// What has to hold in the first iteration. Each can be evaluated once those before it hold.
    pub required: OrderedSet<Condition>,
    /// Whether a value can be computed, before the loop, as the first iteration will compute it.
    known: Map<Value, bool>,
}

impl<'p, 'a> Speculation<'p, 'a> {
    pub fn new(context: Context<'a>, l: &'p Loop, tags: Tags, memory: &'p [Value]) -> Self {
        Speculation {
            context,
            l,
            tags,
            memory,
            required: OrderedSet::default(),
            known: Map::default(),
        }
    }

    /// Whether the address of `access` can be computed before the loop, is not poison there, and can
    /// be read. If so, what that takes is required from now on.
    pub fn can_read_early(&mut self, access: Value) -> bool {
        let mut attempt = self.clone();
        let can = attempt.is_readable(access, TALLEST);
        if can {
            *self = attempt;
        }
        can
    }

    fn is_known(&mut self, value: Value, room: u32) -> bool {
        if !self.context.flow.defines(self.l.id, value) {
            return true;
        }
        if let Some(&known) = self.known.get(&value) {
            return known;
        }
        self.known.insert(value, false);
        let Some(room) = room.checked_sub(1) else { return false };
        let known = if let Some(start) = first_value(self.context.flow, value) {
            self.is_known(start, room)
        } else if value.is(Opcode::Load) {
            self.is_intact(value) && self.is_readable(value, room)
        } else {
            (effects::is_repeatable(value) || joined_load(self.context.flow, value).is_some())
                && value.operands().all(|operand| self.is_known(operand, room))
        };
        self.known.insert(value, known);
        known
    }

    /// Whether nothing earlier in an iteration may write what `load` reads.
    fn is_intact(&self, load: Value) -> bool {
        let tags = super::throughout(self.context.flow, self.l, load, self.tags);
        let mut earlier = self.memory.iter().take_while(|&&inst| inst != load);
        !earlier.any(|&inst| {
            inst.may(&[Trait::Writes])
                && self.context.function.interference(inst, load, tags).writes
        })
    }

    fn is_readable(&mut self, access: Value, room: u32) -> bool {
        let Context { function, flow, .. } = self.context;
        let (pointer, _) = access.access().expect("a load or store");
        // What LLVM knows of a pointer that is loaded in the loop may not hold before it.
        let steps = |&p: &Value| {
            (p.is(Opcode::GetElementPtr) && flow.defines(self.l.id, p)).then(|| p.operand(0))
        };
        let base = std::iter::successors(Some(pointer), steps).last().unwrap_or(pointer);
        let entry = self.l.preheader.expect("the loop has a preheader").terminator();
        let is_safe = access.is(Opcode::Load)
            && !flow.defines(self.l.id, base)
            && effects::may_speculate(function, access, entry);
        self.is_known(pointer, room) && (is_safe || self.is_reached(access, room))
    }

    /// Whether every path of the first iteration makes an access like `access`, once it is required
    /// not to leave before.
    fn is_reached(&mut self, access: Value, room: u32) -> bool {
        let flow = self.context.flow;
        let is_like = |inst: Value| {
            inst.access() == access.access() && inst.alignment() >= access.alignment()
        };
        let (mut work, mut seen) = (vec![self.l.header], Set::default());
        while let Some(block) = work.pop() {
            match block.instructions().find(|&inst| is_like(inst) || effects::may_stop(inst)) {
                Some(inst) if is_like(inst) => continue,
                None if block.terminator().is(Opcode::Br) => {}
                _ => return false,
            }
            let onward: Vec<Block> =
                block.successors().filter(|&to| !self.is_detour(block, to, access)).collect();
            if onward.is_empty() || onward.iter().any(|&to| flow.rank(to) <= flow.rank(block)) {
                return false;
            }
            if let Some(condition) =
                conditions::on_edge(block, onward[0]).filter(|_| onward.len() == 1)
            {
                if !self.is_known(condition.value, room) {
                    return false;
                }
                self.required.insert(condition);
            }
            work.extend(onward.into_iter().filter(|&to| seen.insert(to)));
        }
        true
    }

    /// Whether the edge leaves a loop, or goes round the inner loop that `access` is in.
    fn is_detour(&self, from: Block, to: Block, access: Value) -> bool {
        let flow = self.context.flow;
        let (own, goal) = (flow.loop_of(from).expect("the block is in the loop"), access.parent());
        let enters = |other: Block| {
            other != to
                && flow.loop_of(goal) != Some(own)
                && flow.dominates(other, goal)
                && flow.predecessors(other) == [from]
        };
        !flow.contains(own, to) || from.successors().any(enters)
    }
}

/// What a header phi holds when its loop is entered.
pub fn first_value(flow: &Flow, phi: Value) -> Option<Value> {
    let l = &flow[flow.loop_of(phi.block()?)?];
    (phi.is(Opcode::Phi) && phi.parent() == l.header).then(|| phi.incoming_from(l.preheader?))?
}

/// The first entry of a phi that only joins loads of one address, made in the same iteration. What
/// leaves an inner loop was loaded in its last one.
pub fn joined_load(flow: &Flow, phi: Value) -> Option<Value> {
    let first = phi.operands().next().filter(|_| phi.is(Opcode::Phi))?;
    let own = |value: Value| flow.loop_of(value.parent());
    let is_alike = |entry: Value| {
        entry.is(Opcode::Load) && entry.access() == first.access() && own(entry) == own(phi)
    };
    phi.operands().all(is_alike).then_some(first)
}
