//! Which loads can be made before a loop without a new fault.
//!
//! One that LLVM knows to be dereferenceable can. So can one that the first iteration reaches: the
//! guard rehearses the branches on the way there, and takes the checked loop if one goes astray.

use crate::analysis::conditions::{self, Condition};
use crate::analysis::effects;
use crate::analysis::flow::Loop;
use crate::analysis::range::Context;
use crate::llvm::{Block, Map, Opcode, Tags, Trait, Value};

/// One thing that runs before the guard. Its operands are as in the first iteration.
#[derive(Clone, Copy)]
pub enum Step {
    /// Take the checked loop unless this holds.
    Require(Condition),
    Load(Value),
    /// A load that gives the same as an earlier one.
    Same(Value, Value),
}

/// The tallest expression that is rehearsed.
const TALLEST: u32 = 12;

pub struct Rehearsal<'p, 'a> {
    context: Context<'a>,
    l: &'p Loop,
    tags: Tags,
    /// The block that the first iteration is in, while that is certain.
    at: Option<Block>,
    /// What the first iteration has written so far.
    writers: Vec<Value>,
    steps: Vec<Step>,
    /// How many steps some access relies on.
    needed: usize,
    /// Whether a value is known, before the loop, to be what the first iteration will compute.
    known: Map<Value, bool>,
}

impl<'p, 'a> Rehearsal<'p, 'a> {
    pub fn new(context: Context<'a>, l: &'p Loop, tags: Tags) -> Self {
        let (writers, steps, known) = Default::default();
        Rehearsal { context, l, tags, at: Some(l.header), writers, steps, needed: 0, known }
    }

    fn is_known(&mut self, value: Value, room: u32) -> bool {
        let flow = self.context.flow;
        if !flow.defines(self.l.id, value) {
            return true;
        }
        if let Some(&known) = self.known.get(&value) {
            return known;
        }
        let known = room > 0
            && match first_value(self.context, value) {
                Some(start) => self.is_known(start, room - 1),
                None => {
                    effects::is_repeatable(value)
                        && value.operands().all(|v| self.is_known(v, room - 1))
                }
            };
        self.known.insert(value, known);
        known
    }

    /// Whether the address of `access`, the instruction in hand, can be read before the loop.
    pub fn can_read_early(&mut self, access: Value) -> bool {
        let (mut pointer, _) = access.access().expect("a load or store");
        if !self.is_known(pointer, TALLEST) {
            return false;
        }
        // What LLVM knows of a pointer that is loaded in the loop may not hold before it.
        while pointer.is(Opcode::GetElementPtr) && self.context.flow.defines(self.l.id, pointer) {
            pointer = pointer.operand(0);
        }
        let entry = self.l.preheader.expect("the loop has a preheader").terminator();
        if access.is(Opcode::Load)
            && !self.context.flow.defines(self.l.id, pointer)
            && self.context.function.may_speculate(access, entry)
        {
            return true;
        }
        if self.at == access.block() {
            self.needed = self.steps.len();
        }
        self.at == access.block()
    }

    /// Records that the load in hand is made before the loop, or is the same as `first`.
    pub fn read(&mut self, load: Value, first: Value) {
        // After a store that may have hit it, the first iteration could see something else.
        let intact =
            |&writer: &Value| !self.context.function.interference(writer, load, self.tags).writes;
        let known = self.at == load.block() && self.writers.iter().all(intact);
        self.known.insert(load, known);
        self.steps.push(if load == first { Step::Load(load) } else { Step::Same(load, first) });
    }

    /// Moves past `inst`. Instructions come in the order of the loop's blocks.
    pub fn pass(&mut self, inst: Value) {
        let Some(block) = self.at.filter(|&block| inst.block() == Some(block)) else { return };
        if inst.may(&[Trait::Writes]) {
            self.writers.push(inst);
        }
        if effects::may_stop(inst) {
            self.at = None;
        } else if inst == block.terminator() {
            self.at = self.next_block(block);
        }
    }

    /// The one successor that stays in the loop, if it is still the first iteration there.
    fn next_block(&mut self, block: Block) -> Option<Block> {
        let flow = self.context.flow;
        let mut inside = block.successors().filter(|&to| flow.contains(self.l.id, to));
        let next = inside
            .next()
            .filter(|_| inside.next().is_none() && block.terminator().is(Opcode::Br))?;
        if flow.immediate_dominator(next) != Some(block) {
            return None;
        }
        if let Some(condition) = conditions::on_edge(block, next) {
            self.is_known(condition.value, TALLEST).then_some(())?;
            self.steps.push(Step::Require(condition));
        }
        Some(next)
    }

    /// The steps, without the branches that come after the last access that needs one.
    pub fn steps(self) -> Vec<Step> {
        let wanted =
            |&(n, step): &(usize, Step)| n < self.needed || !matches!(step, Step::Require(_));
        self.steps.iter().copied().enumerate().filter(wanted).map(|(_, step)| step).collect()
    }
}

/// What a header phi holds when its loop is entered.
pub fn first_value(context: Context, phi: Value) -> Option<Value> {
    let l = &context.flow[context.flow.loop_of(phi.block()?)?];
    (phi.is(Opcode::Phi) && phi.home() == l.header).then(|| phi.incoming_from(l.preheader?))?
}
