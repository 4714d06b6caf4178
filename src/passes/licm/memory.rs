//! What a loop does to memory.

use super::refusal::Refusal;
use crate::analysis::effects;
use crate::analysis::flow::{Flow, Loop};
use crate::llvm::{Function, Tags, Trait, Value};

/// With more writers than this, every read counts as overwritten: each pair costs an alias query.
const MOST_WRITERS: usize = 250;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Up,
    Down,
}

pub struct LoopMemory<'a> {
    pub function: &'a Function,
    pub flow: &'a Flow,
    pub l: &'a Loop,
    writers: Vec<Value>,
    /// Whether another thread or a signal handler may act at a definite point in the loop.
    synchronises: bool,
    pub declares_scopes: bool,
}

impl<'a> LoopMemory<'a> {
    pub fn new(function: &'a Function, flow: &'a Flow, l: &'a Loop) -> Self {
        let writers: Vec<Value> =
            l.instructions().filter(|inst| inst.may(&[Trait::Writes])).collect();
        let synchronises = l.instructions().any(effects::is_ordering);
        LoopMemory {
            function,
            flow,
            l,
            writers,
            synchronises,
            declares_scopes: effects::declares_scopes(l),
        }
    }

    /// Whether an access may move across everything in the loop, as far as other threads go.
    pub fn check_ordering(&self, access: Value) -> Result<(), Refusal> {
        let is_private =
            || access.access().is_some_and(|(pointer, _)| pointer.is_private_stack_slot());
        if self.writers.len() > MOST_WRITERS {
            Err(Refusal::TooManyAccesses)
        } else if self.synchronises && !is_private() {
            Err(Refusal::Synchronises)
        } else {
            Ok(())
        }
    }

    /// Whether nothing in the loop writes what `reader` reads, which is to move as `way` says.
    pub fn check_unwritten(&self, reader: Value, way: Way) -> Result<(), Refusal> {
        // A store may change the type of what it overwrites, so types let nothing move down past
        // one. A scope that is declared in the loop does not speak of all its iterations.
        let tags = Tags { types: way == Way::Up, scopes: !self.declares_scopes, ..Tags::ALL };
        let overwrites = |&writer: &Value| self.function.interference(writer, reader, tags).writes;
        if self.writers.iter().take(MOST_WRITERS).any(overwrites) {
            return Err(Refusal::MayBeOverwritten);
        }
        self.check_ordering(reader)
    }

    /// Whether the loop writes nothing that the module can name.
    pub fn is_read_only(&self) -> bool {
        !self.synchronises && self.writers.iter().all(|writer| writer.intrinsic() == Some("assume"))
    }

    /// The instructions of the loop that are in none of its inner loops.
    pub fn own_instructions(&self) -> Vec<Value> {
        self.flow.own_instructions(self.l).collect()
    }
}
