//! Carrying out a [`Hoisting`]: the loads before the guard, and their removal from the fast copy.

use super::audit;
use super::clone::CloneMap;
use super::promote::{Promotion, WriteBack};
use super::versioning::{Outlook, Versioning};
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::overlap::{self, Hoisting};
use crate::llvm::{Block, Builder, Function, Map, Opcode, Order, Predicate, Sign, Value};

/// The values that a loop's first iteration will compute, made before it.
pub struct Preloaded<'p> {
    flow: &'p Flow,
    l: &'p Loop,
    hoisting: &'p Hoisting,
    first: Map<Value, Value>,
}

impl<'p> Preloaded<'p> {
    /// Looks up what the header's phis start as. Call it before the loop gets a new preheader.
    pub fn prepare(flow: &'p Flow, l: &'p Loop, hoisting: &'p Hoisting) -> Self {
        let start = |phi| Some((phi, overlap::first_value(flow, phi)?));
        Preloaded { flow, l, hoisting, first: l.header.phis().filter_map(start).collect() }
    }

    /// The early load that stands for one of the loop's.
    pub fn stand_in(&self, load: Value) -> Option<Value> {
        self.hoisting.preloads(load).then(|| self.first[&load])
    }

    /// Tests what the loads require and makes them, along the fast path, and tells the expander
    /// what stands for each.
    pub fn load(&mut self, function: &Function, versioning: &mut Versioning) {
        for condition in &self.hoisting.required {
            let (value, builder) =
                (self.value(condition.value, versioning.end()), Builder::before(versioning.end()));
            let value = builder.freeze(value);
            let holds = if condition.is { value } else { builder.not(value) };
            versioning.require(function, holds, Outlook::Firm);
        }
        for location in &self.hoisting.locations {
            for load in location.preloaded() {
                let early = self.value(location.accesses[0], versioning.end());
                self.first.insert(load, early);
                versioning.expander.stand_in(load, early);
            }
        }
    }

    fn value(&mut self, value: Value, at: Value) -> Value {
        if !self.flow.defines(self.l.id, value) {
            return value;
        }
        if let Some(&known) = self.first.get(&value) {
            return known;
        }
        let made = match overlap::first_value(self.flow, value)
            .or_else(|| overlap::joined_load(self.flow, value))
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

    fn audit(&mut self, function: &Function, fast: &CloneMap, entry: Value) {
        for &(access, index) in &self.hoisting.apart {
            let (access, location) = (fast.value(access), &self.hoisting.locations[index]);
            let (theirs, ty) = access.access().expect("a load or store");
            let ours = self.value(location.accesses[0].access().expect("a load or store").0, entry);
            let claim = "this access does not touch what the loop keeps in a register";
            audit::require(function, access, claim, |builder| {
                let word = builder.int_type(64);
                let [a, b] = [theirs, ours].map(|p| builder.cast(Opcode::PtrToInt, p, word));
                let clears = |from, to, size: u64| {
                    let at_least = Predicate::Ordered(Sign::Unsigned, Order::GreaterOrEqual);
                    builder.compare(at_least, builder.sub(to, from), word.constant(size.into()))
                };
                let size = function.store_size(ty).expect("the guard has used it");
                builder.and(clears(a, b, size), clears(b, a, location.size))
            });
        }
    }

    /// Takes the loads out of the fast copy, and keeps its written locations in registers. `entry` is
    /// the jump into the copy.
    pub fn finish(mut self, function: &Function, fast: &CloneMap, entry: Value) {
        if function.is_audited() {
            self.audit(function, fast, entry);
        }
        let mut exits: Vec<Block> = Vec::new();
        for location in &self.hoisting.locations {
            let accesses: Vec<Value> =
                location.accesses.iter().map(|&access| fast.value(access)).collect();
            if !location.is_written {
                let early = self.first[&location.accesses[0]];
                if function.is_audited() && (early.ty().is_int() || early.ty().is_pointer()) {
                    let pairs = Vec::from_iter(accesses.iter().map(|&load| (load, early)));
                    audit::replace_all(
                        function,
                        &pairs,
                        "this load gives what it gave before the loop",
                    );
                } else {
                    accesses.iter().for_each(|load| load.replace(early));
                }
                continue;
            }
            if exits.is_empty() {
                let own = |&(from, to): &(Block, Block)| fast.block(from).split_edges_to(to);
                exits = self.l.exits.iter().filter_map(own).collect();
            }
            let (pointer, _) = location.accesses[0].access().expect("a load or store");
            let promotion = Promotion {
                accesses: &accesses,
                pointer: self.value(pointer, entry),
                alignment: accesses.iter().map(|access| access.alignment()).min().unwrap_or(1),
                preheader: entry.parent(),
                exits: &exits,
            };
            promotion.apply(WriteBack::IfStored);
        }
    }
}
