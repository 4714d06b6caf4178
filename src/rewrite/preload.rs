//! Carrying out a [`Hoisting`]: the loads before the guard, and their removal from the fast copy.

use super::clone::Twin;
use super::expand::Expander;
use super::fork::Fork;
use super::promote::{Promotion, WriteBack};
use crate::analysis::flow::Loop;
use crate::analysis::overlap::{self, Hoisting};
use crate::analysis::range::Context;
use crate::llvm::{Block, Builder, Map, Opcode, Value};

/// The values that a loop's first iteration will compute, made before it.
pub struct Preloaded<'p, 'a> {
    context: Context<'a>,
    l: &'p Loop,
    hoisting: &'p Hoisting,
    first: Map<Value, Value>,
}

impl<'p, 'a> Preloaded<'p, 'a> {
    /// Looks up what the header's phis start as. Call it before the loop gets a new preheader.
    pub fn prepare(context: Context<'a>, l: &'p Loop, hoisting: &'p Hoisting) -> Self {
        let start = |phi| Some((phi, overlap::first_value(context, phi)?));
        Preloaded { context, l, hoisting, first: l.header.phis().filter_map(start).collect() }
    }

    /// Tests what the loads require and makes them, along the fast path, and tells the expander
    /// what stands for each.
    pub fn load(&mut self, fork: &mut Fork, expander: &mut Expander) {
        for condition in &self.hoisting.required {
            let (value, builder) =
                (self.value(condition.value, fork.end()), Builder::before(fork.end()));
            let value = builder.freeze(value);
            fork.require(if condition.is { value } else { builder.not(value) }, true);
        }
        for place in self.hoisting.places.iter().filter(|place| place.accesses[0].is(Opcode::Load))
        {
            let early = self.value(place.accesses[0], fork.end());
            let same = if place.is_written { &place.accesses[..1] } else { &place.accesses };
            for &load in same.iter().chain(&place.joins) {
                self.first.insert(load, early);
                expander.stand_in(load, early);
            }
        }
        expander.move_to(fork.end());
    }

    fn value(&mut self, value: Value, at: Value) -> Value {
        if !self.context.flow.defines(self.l.id, value) {
            return value;
        }
        if let Some(&known) = self.first.get(&value) {
            return known;
        }
        let made = match overlap::first_value(self.context, value)
            .or_else(|| overlap::joined_load(self.context, value))
        {
            Some(start) => self.value(start, at),
            None => super::expand::speculate(value, at, |operand| self.value(operand, at)),
        };
        // A store that the guard has yet to rule out may have been meant to come first.
        if value.is(Opcode::Load) {
            made.drop_poison_flags();
        }
        self.first.insert(value, made);
        made
    }

    /// Takes the loads out of the fast copy, and keeps its written places in registers. `entry` is
    /// the jump into the copy.
    pub fn finish(mut self, twin: &Twin, entry: Value) {
        let mut exits: Vec<Block> = Vec::new();
        for place in &self.hoisting.places {
            let accesses: Vec<Value> =
                place.accesses.iter().map(|&access| twin.value(access)).collect();
            if !place.is_written {
                accesses.iter().for_each(|load| load.replace(self.first[&place.accesses[0]]));
                continue;
            }
            if exits.is_empty() {
                let own = |&(from, to): &(Block, Block)| twin.block(from).split_edges_to(to);
                exits = self.l.exits.iter().filter_map(own).collect();
            }
            let (pointer, _) = place.accesses[0].access().expect("a load or store");
            let promotion = Promotion {
                accesses: &accesses,
                pointer: self.value(pointer, entry),
                alignment: accesses.iter().map(|access| access.alignment()).min().unwrap_or(1),
                preheader: entry.home(),
                exits: &exits,
            };
            promotion.apply(WriteBack::IfStored);
        }
    }
}
