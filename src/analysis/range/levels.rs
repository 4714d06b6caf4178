//! The innermost loop in which a value varies.

use crate::analysis::effects;
use crate::analysis::flow::{Flow, LoopId};
use crate::arith::Level;
use crate::llvm::{Map, Value};

/// The tallest expression inside a loop that counts as invariant. It bounds recursion.
const TALLEST_INVARIANT: u32 = 24;

pub struct Levels<'a> {
    flow: &'a Flow,
    scope: Option<LoopId>,
    /// Loads that are taken to be invariant in the scope, each with the first of its equals.
    steady: Map<Value, Value>,
    /// Each value's loop, and the height of the expression that makes it invariant.
    known: Map<Value, (Option<LoopId>, u32)>,
}

impl<'a> Levels<'a> {
    pub fn new(flow: &'a Flow, scope: Option<LoopId>) -> Self {
        Levels { flow, scope, steady: Map::default(), known: Map::default() }
    }

    pub fn assume_steady(&mut self, load: Value, first: Value) {
        self.steady.insert(load, first);
    }

    /// The first of a steady load's equals.
    pub fn first_equal(&self, load: Value) -> Option<Value> {
        self.steady.get(&load).copied()
    }

    /// The level from which on atoms vary in the scope. Without one, none does.
    pub fn of_scope(&self) -> Level {
        self.scope.map_or(Level::MAX, |scope| self.flow[scope].depth)
    }

    pub fn of(&mut self, value: Value) -> Level {
        self.search(value, TALLEST_INVARIANT).0.map_or(0, |l| self.flow[l].depth)
    }

    pub fn is_invariant(&mut self, value: Value, l: LoopId) -> bool {
        !self.flow.encloses(l, self.search(value, TALLEST_INVARIANT).0)
    }

    fn search(&mut self, value: Value, room: u32) -> (Option<LoopId>, u32) {
        let flow = self.flow;
        let Some(own) = value.block().and_then(|block| flow.loop_of(block)) else {
            return (None, 0);
        };
        if let Some(&known) = self.known.get(&value) {
            return known;
        }
        let mut found = (Some(own), 0);
        if self.steady.contains_key(&value) {
            found = (self.scope.and_then(|scope| flow[scope].parent), 0);
        } else if room > 0 && effects::is_repeatable(value) {
            let operands = value.operands().map(|operand| self.search(operand, room - 1));
            let (level, height) = operands.fold((None, 0), |a, b| (a.0.max(b.0), a.1.max(b.1)));
            let around = level.is_none_or(|level| level != own && flow.encloses(level, Some(own)));
            if around && height < TALLEST_INVARIANT {
                found = (level, height + 1);
            }
        }
        self.known.insert(value, found);
        found
    }
}
