//! Value numbering down the dominator tree, with one scoped table.
//!
//! A value's number is its leader: the first instruction to compute it. A duplicate is replaced at
//! once, so the operands of later instructions are leaders already. The table also learns what a
//! store leaves in memory, and the outcome of a branch's condition along each of its edges.
//!
//! What is known about memory is used only within an extended basic block. There the path from the
//! leader is unique, so the writes on it are just those that the walk has passed since.

use super::fold;
use crate::analysis::expression::{self, Expression};
use crate::analysis::flow::Flow;
use crate::analysis::{effects, identities};
use crate::llvm::{Block, Function, Map, Opcode, Set, Site, Tags, Value};
use std::fmt;

/// How far a leader is looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Back to the nearest block that has several predecessors.
    ExtendedBlock,
    Dominators,
}

const CONDITION_KNOWN: (&str, &str) =
    ("ConditionKnown", "test removed: an earlier branch has decided it");

/// The most writes that a load is carried past. Each costs an alias query.
const MOST_WRITES: usize = 100;

#[derive(Clone, Copy)]
struct Entry {
    /// An instruction with the expression, or the constant that it is known to be.
    source: Value,
    /// Its block's depth in the dominator tree.
    depth: usize,
    /// How many writes the walk had passed.
    writes: usize,
}

/// The state of the walk at the end of a block, which each child starts from.
#[derive(Clone, Copy, Default)]
struct Scope {
    depth: usize,
    /// The depth at which the extended block began.
    root: usize,
    writes: usize,
    entries: usize,
}

struct Numbering<'a> {
    function: &'a Function,
    flow: &'a Flow,
    reach: Reach,
    table: Map<Expression, Entry>,
    /// Each key entered along the current path, with the entry that it hid.
    undo: Vec<(Expression, Option<Entry>)>,
    writes: Vec<Value>,
    scope: Scope,
    explains: bool,
}

/// Merges duplicates and folds constants. `explains` asks for missed remarks.
pub fn number_values(function: &Function, flow: &Flow, reach: Reach, explains: bool) {
    let (table, undo, writes, scope) = Default::default();
    let mut numbering = Numbering { function, flow, reach, table, undo, writes, scope, explains };
    let mut stack = vec![(function.entry(), scope)];
    while let Some((block, parent)) = stack.pop() {
        numbering.enter(block, parent);
        block.instructions().collect::<Vec<_>>().into_iter().for_each(|i| numbering.visit(i));
        let (writes, entries) = (numbering.writes.len(), numbering.undo.len());
        let scope = Scope { writes, entries, ..numbering.scope };
        stack.extend(flow.dominated(block).iter().rev().map(|&child| (child, scope)));
    }
    // A header's phi is met before the values on its back edge are merged. It can be erased only
    // now that no key refers to it.
    let phis = flow.blocks().iter().flat_map(|block| block.phis());
    fold::fold_values(function, phis, &Set::default());
}

impl Numbering<'_> {
    fn enter(&mut self, block: Block, parent: Scope) {
        for (key, hidden) in self.undo.drain(parent.entries..).rev() {
            match hidden {
                Some(entry) => self.table.insert(key, entry),
                None => self.table.remove(&key),
            };
        }
        self.writes.truncate(parent.writes);
        self.scope = Scope { depth: parent.depth + 1, ..parent };
        // Two edges from one branch are two predecessors, and say nothing about its condition.
        let &[from] = self.flow.predecessors(block) else {
            self.scope.root = self.scope.depth;
            return;
        };
        if let Some(branch) = from.terminator().as_branch()
            && let Some(key) = self.pure_key(branch.condition)
        {
            self.record(key, branch.condition.ty().constant((branch.if_true == block).into()));
        }
    }

    /// Two freezes of one poison value may differ, so a branch on one says nothing of the other.
    fn pure_key(&self, condition: Value) -> Option<Expression> {
        let key = Expression::of(self.function, self.flow, condition)?;
        (!key.reads_memory() && !condition.is(Opcode::Freeze)).then_some(key)
    }

    fn record(&mut self, key: Expression, source: Value) {
        let entry = Entry { source, depth: self.scope.depth, writes: self.writes.len() };
        let hidden = self.table.insert(key.clone(), entry);
        self.undo.push((key, hidden));
    }

    fn look_up(&self, key: &Expression) -> Option<Entry> {
        let is_global = self.reach == Reach::Dominators && !key.reads_memory();
        self.table.get(key).copied().filter(|entry| is_global || entry.depth >= self.scope.root)
    }

    fn visit(&mut self, inst: Value) {
        if let Some(value) = identities::simpler(self.function, inst) {
            self.function.passed(Site::instruction(inst), "Folded", "computation folded away");
            return self.replace(inst, value);
        }
        self.put_constant_last(inst);
        self.use_known_condition(inst);
        let key = Expression::of(self.function, self.flow, inst);
        if let Some(key) = key.as_ref().filter(|_| !inst.is(Opcode::Store))
            && self.look_up(key).is_some_and(|entry| self.merge(inst, entry, key.reads_memory()))
        {
            return;
        }
        if expression::disturbs_memory(inst) {
            self.writes.push(inst);
        }
        if let Some(key) = key {
            self.record(key, inst);
        }
    }

    fn put_constant_last(&self, inst: Value) {
        if inst.opcode().is_some_and(identities::is_commutative) {
            let (a, b) = (inst.operand(0), inst.operand(1));
            if a.is_constant() && !b.is_constant() {
                inst.set_operand(0, b);
                inst.set_operand(1, a);
                self.function.changed();
            }
        }
    }

    /// A condition that is computed once and tested twice has no second instruction to replace.
    fn use_known_condition(&self, inst: Value) {
        if let Some(branch) = inst.as_branch()
            && let Some(entry) = self.pure_key(branch.condition).and_then(|key| self.look_up(&key))
            && entry.source.is_constant()
        {
            let (name, message) = CONDITION_KNOWN;
            self.function.passed(Site::instruction(inst), name, message);
            inst.set_operand(0, entry.source);
            self.function.changed();
        }
    }

    fn merge(&self, inst: Value, entry: Entry, reads_memory: bool) -> bool {
        let (site, source) = (Site::instruction(inst), entry.source);
        if reads_memory && let Err(refusal) = self.survives(inst, entry) {
            if self.explains {
                self.function.missed(site, &format!("{refusal:?}"), refusal);
            }
            return false;
        }
        let (name, message) = match source.opcode() {
            None => CONDITION_KNOWN,
            Some(Opcode::Store) => ("StoreForwarded", "load replaced by the value stored"),
            Some(_) if source.intersect_with(inst, false) => {
                ("Merged", "computation replaced by an earlier, equal one")
            }
            Some(_) => return false,
        };
        self.function.passed(site, name, message);
        self.replace(inst, expression::provided_by(source));
        true
    }

    /// Whether memory still holds what it did at `entry`, as far as `reader` can tell.
    fn survives(&self, reader: Value, entry: Entry) -> Result<(), Refusal> {
        let since = &self.writes[entry.writes..];
        if since.len() > MOST_WRITES {
            return Err(Refusal::TooFar);
        }
        let clobbers = |&write: &Value| {
            let revealed = match reader.access() {
                Some((pointer, _)) => expression::may_reveal_write(write, pointer),
                None => effects::is_ordering(write),
            };
            revealed || self.function.interference(write, reader, Tags::ALL).writes
        };
        if since.iter().any(clobbers) { Err(Refusal::Clobbered) } else { Ok(()) }
    }

    fn replace(&self, inst: Value, value: Value) {
        inst.replace(value);
        self.function.changed();
    }
}

/// The name of a variant is the name of its remark.
#[derive(Debug)]
enum Refusal {
    Clobbered,
    TooFar,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let why = match self {
            Refusal::Clobbered => {
                "a store or call in between may change it; mark the pointers restrict, or"
            }
            Refusal::TooFar => "too many writes lie in between to check them all;",
        };
        write!(f, "memory read again: {why} keep the value in a variable")
    }
}
