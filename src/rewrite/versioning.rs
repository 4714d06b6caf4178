//! Versioning: putting a fast copy in front of a loop. `tl-bce`, `tl-licm` and `tl-unroll` share it.
//!
//! ```text
//!   preheader -> guards -> fast copy ------------> exits
//!                  |          | (after a count)      ^
//!                  +----------+---> original loop ---+
//! ```
//!
//! The original is always there to fall back on, from the start or from any later iteration.

use super::clone::CloneMap;
use super::expand::Expander;
use super::preload::Preloaded;
use super::{audit, count};
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::identities;
use crate::analysis::overlap::Hoisting;
use crate::analysis::range::Sealed;
use crate::arith::{Guard, Symbols};
use crate::llvm::{Block, Builder, Function, Opcode, Predicate, Value};

/// The metadata on the branches that choose a fast copy, and on the arithmetic for them.
const GUARD: &str = "tightloop.guard";
/// The loop property on an original that runs only when its fast copy cannot.
pub const FALLBACK: &str = "tightloop.fallback";
/// The loop property on a loop that has been copied, and on its copies.
pub const COPIED: &str = "tightloop.copied";
/// The weights of an exact guard, as `__builtin_expect` has them, and of a firm one, whose original
/// has to keep its registers.
pub const CERTAIN: [u32; 2] = [2000, 1];
const LIKELY: [u32; 2] = [100, 1];

/// How a test on the way to a fast copy is expected to go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outlook {
    /// It is false only if a check will fail.
    Exact,
    /// It is true of any ordinary data.
    Firm,
    /// It may be false for the program's ordinary data.
    Hopeful,
    /// It only asks whether the loop is long enough.
    Length,
}

/// Gives each loop of a nest a property. Copies made afterwards have it too.
pub fn mark(flow: &Flow, nest: &Loop, property: &str) {
    flow.nest(nest).for_each(|l| mark_one(l, property));
}

pub fn mark_one(l: &Loop, property: &str) {
    // LLVM ignores the metadata of a loop whose back edges disagree.
    if !l.latches.iter().all(|b| b.terminator().has_same_metadata("llvm.loop", l.back_edge())) {
        l.back_edge().copy_metadata("llvm.loop", None);
    }
    l.back_edge().add_loop_property(property);
    for latch in &l.latches[1..] {
        latch.terminator().copy_metadata("llvm.loop", Some(l.back_edge()));
    }
}

/// Whether a loop has a property.
pub fn is_marked(l: &Loop, property: &str) -> bool {
    l.back_edge().loop_property(property).is_some()
}

/// The code between a loop's old preheader and the loop, while it is being built. The IR is whole
/// between any two calls, since the expander asks LLVM what needs a freeze.
pub struct Versioning<'v> {
    l: &'v Loop,
    latch: Block,
    symbols: &'v Symbols,
    /// It builds at the end of the fast path.
    pub expander: Expander<'v>,
    preloaded: Option<Preloaded<'v>>,
    /// The original's new preheader, and its phi for each phi of the header.
    resume: Block,
    resumed: Vec<Value>,
    /// The jump to `resume` at the end of the fast path so far, and the header's values there.
    end: Value,
    state: Vec<Value>,
    /// The jump into the latest copy.
    entry: Option<Value>,
}

impl<'v> Versioning<'v> {
    /// Starts on the scope of a sealed model: a loop in LCSSA form that has both its `ends` and may
    /// be cloned. What is to be hoisted is loaded at once.
    pub fn open(
        function: &mut Function,
        flow: &'v Flow,
        sealed: &'v Sealed,
        hoisting: Option<&'v Hoisting>,
    ) -> Versioning<'v> {
        let (l, expander) =
            (&flow[sealed.scope.expect("a loop")], Expander::new(function, flow, sealed));
        if function.is_counted() {
            mark(flow, l, COPIED);
        }
        let mut early = hoisting.map(|hoisting| Preloaded::prepare(flow, l, hoisting));
        let (preheader, latch) = l.ends().expect("the plan checked the loop's shape");
        let (resume, end) = (l.header.new_before("tl.checked"), preheader.terminator());
        Builder::at_end(resume, end).jump(l.header);
        end.replace_successor(l.header, resume);
        let (mut resumed, mut state) = (Vec::new(), Vec::new());
        for phi in l.header.phis() {
            let start = phi.incoming_from(preheader).expect("the preheader enters the loop");
            let joined = Builder::phi(resume, phi.ty());
            joined.add_incoming(start, preheader);
            phi.set_incoming(preheader, joined, resume);
            state.push(start);
            resumed.push(joined);
        }
        let (symbols, preloaded, entry) = (&sealed.terms.symbols, None, None);
        let mut this = Versioning {
            l,
            latch,
            symbols,
            expander,
            preloaded,
            resume,
            resumed,
            end,
            state,
            entry,
        };
        early.iter_mut().for_each(|early| early.load(function, &mut this));
        Versioning { preloaded: early, ..this }
    }

    /// The original's preheader.
    pub fn resume(&self) -> Block {
        self.resume
    }

    /// The early load that stands for one of the loop's.
    pub fn preloaded(&self, load: Value) -> Option<Value> {
        self.preloaded.as_ref()?.stand_in(load)
    }

    /// Where code for the fast path goes.
    pub fn end(&self) -> Value {
        self.end
    }

    /// Makes a new jump to `resume` the end of the fast path.
    fn move_end(&mut self, end: Value) {
        self.fall_back(end.parent(), &self.state);
        self.end = end;
        self.expander.move_to(end);
    }

    /// Adds the phi entries for an edge to [`Versioning::resume`], on which the header's phis have
    /// the values in `state`.
    pub fn fall_back(&self, from: Block, state: &[Value]) {
        self.resumed.iter().zip(state).for_each(|(phi, &value)| phi.add_incoming(value, from));
    }

    /// Goes on along the fast path only if `condition` is true.
    pub fn require(&mut self, function: &Function, condition: Value, outlook: Outlook) {
        let next = self.resume.new_before("tl.fast");
        let branch = Builder::before(self.end).branch(condition, next, self.resume);
        branch.mark(GUARD);
        let name = match outlook {
            Outlook::Exact => "exact",
            Outlook::Firm => "firm",
            Outlook::Hopeful => "hopeful",
            Outlook::Length => "length",
        };
        count::label_guard(function, branch, name);
        match outlook {
            Outlook::Exact => branch.set_branch_weights(CERTAIN),
            Outlook::Firm => branch.set_branch_weights(LIKELY),
            Outlook::Hopeful | Outlook::Length => {}
        }
        self.end.erase();
        self.move_end(Builder::at_end(next, branch).jump(self.resume));
    }

    /// Goes on along the fast path only if a fitted guard is true.
    ///
    /// Each condition gets a branch of its own, straight after it, so that it stays in the flags and
    /// LLVM's SLP vectorizer finds no tree to search. Those that the loop around does not change
    /// share one branch, since LLVM will hoist them.
    pub fn guard(&mut self, function: &Function, guard: &Guard, outlook: Outlook) {
        self.expander.rely_on(guard);
        let is_fixed = |part: &&Guard| self.symbols.guard_level(part) < self.l.depth - 1;
        let (fixed, varying): (Vec<_>, Vec<_>) = guard.parts().iter().partition(is_fixed);
        if !fixed.is_empty() || varying.is_empty() {
            let fixed = Guard::all(fixed.into_iter().cloned());
            let (holds, _) = self.emit(|expander| expander.guard(&fixed));
            self.require(function, holds.named("tl.guard"), outlook);
        }
        for part in varying {
            if let Guard::Any(options) = part {
                self.emit(|expander| expander.read_inputs(part));
                self.require_any(function, options, outlook);
                continue;
            }
            let (bits, mut made) = self.emit(|expander| expander.conditions(part));
            for bit in bits {
                made.drain(..made.iter().position(|&inst| inst == bit).map_or(0, |n| n + 1));
                self.require(function, bit.named("tl.guard"), outlook);
                made.iter().for_each(|inst| inst.move_before(self.end));
            }
        }
    }

    /// Evaluates each option only if those before it are false.
    fn require_any(&mut self, function: &Function, options: &[Guard], outlook: Outlook) {
        let (last, others) = options.split_last().expect("a fitted guard has an option");
        let mut shortcuts = Vec::new();
        for option in others {
            let (holds, _) = self.emit(|expander| expander.option(option));
            let (block, next) = (self.end.parent(), self.resume.new_before("tl.else"));
            // Its true side leads on to the next option for now, so that the IR is whole.
            shortcuts.push(Builder::before(self.end).branch(holds, next, next));
            self.resumed.iter().for_each(|phi| phi.remove_incoming(block));
            self.end.erase();
            self.move_end(Builder::at_end(next, block.terminator()).jump(self.resume));
        }
        let (holds, _) = self.emit(|expander| expander.option(last));
        self.require(function, holds.named("tl.guard"), outlook);
        for shortcut in shortcuts {
            let test = shortcut.as_branch().expect("it is one");
            Builder::before(shortcut)
                .branch(test.condition, self.end.parent(), test.if_false)
                .mark(GUARD);
            shortcut.erase();
        }
    }

    /// Marks what `make` adds to the fast path as a guard's, so that later passes leave it alone.
    /// Returns its result, and those instructions in order.
    pub fn emit<T>(&mut self, make: impl FnOnce(&mut Expander) -> T) -> (T, Vec<Value>) {
        let (last, result) = (self.end.previous(), make(&mut self.expander));
        let backwards = std::iter::successors(self.end.previous(), |inst| inst.previous());
        let mut made = Vec::from_iter(backwards.take_while(|&inst| Some(inst) != last));
        made.reverse();
        made.iter().filter(|inst| !inst.is(Opcode::Freeze)).for_each(|inst| inst.mark(GUARD));
        (result, made)
    }

    /// Leads the fast path into a copy of the loop, which starts from the current state.
    pub fn enter(&mut self, copy: &CloneMap) {
        for (phi, &value) in self.l.header.phis().zip(&self.state) {
            copy.value(phi).set_incoming(self.resume, value, self.end.parent());
        }
        self.end.replace_successor(self.resume, copy.block(self.l.header));
        self.resumed.iter().for_each(|phi| phi.remove_incoming(self.end.parent()));
        self.entry = Some(self.end);
    }

    /// Runs all that is left of the loop in a copy, after at least one [`Versioning::require`].
    pub fn copy(&mut self, suffix: &str) -> CloneMap {
        let copy = CloneMap::of(self.l, self.resume, suffix);
        self.enter(&copy);
        copy
    }

    /// Runs at most `count` iterations in a copy, where `count` is an `i64` other than 0.
    ///
    /// With `defer_test`, the caller knows that the latch goes on in all of them but the last, so
    /// its test moves behind the copy.
    pub fn counted_copy(
        &mut self,
        function: &Function,
        count: Value,
        suffix: &str,
        defer_test: bool,
    ) -> CloneMap {
        let (entry, copy) = (self.end.parent(), self.copy(suffix));
        let (header, latch) = (copy.block(self.l.header), copy.block(self.latch));
        let back_edge = latch.terminator();
        let (weights, goes_on_first) =
            (back_edge.branch_weights(), latch.successors().next() == Some(header));
        let [step, done] = ["tl.count", "tl.counted"].map(|name| self.resume.new_before(name));
        self.state =
            self.l.header.phis().map(|phi| copy.value(phi).incoming_from(latch).unwrap()).collect();
        for (phi, &next) in self.l.header.phis().zip(&self.state) {
            let phi = copy.value(phi);
            while phi.incoming_from(latch).is_some() {
                phi.remove_incoming(latch);
            }
            phi.add_incoming(next, step);
        }

        let mut after = done;
        if defer_test {
            let test = back_edge.split_block_before();
            latch.terminator().replace_successor(test, step);
            back_edge.replace_successor(header, done);
            after = test;
        } else {
            back_edge.replace_successor(header, step);
        }

        let builder = Builder::at_end(step, back_edge);
        let counter = Builder::phi(header, count.ty()).named("tl.iteration");
        let next = builder.add(counter, count.ty().constant(1));
        counter.add_incoming(count.ty().constant(0), entry);
        counter.add_incoming(next, step);
        let is_last = builder.compare(Predicate::Equal, next, count);
        let branch = builder.branch(is_last, after, header);
        if defer_test {
            let test = back_edge.operand(0);
            audit::require(function, branch, "the loop's test passes here", |builder| {
                builder.or(is_last, if goes_on_first { test } else { builder.not(test) })
            });
        }
        if let Some([a, b]) = weights {
            branch.set_branch_weights(super::tidy::fit_weights(if goes_on_first {
                [b, a]
            } else {
                [a, b]
            }));
        }
        branch.copy_metadata("llvm.loop", Some(back_edge));
        back_edge.copy_metadata("llvm.loop", None);
        self.move_end(Builder::at_end(done, back_edge).jump(self.resume));
        copy
    }

    /// Leaves any further iterations to the original loop, and takes what was hoisted out of `fast`,
    /// the latest copy.
    pub fn finish(self, function: &Function, fast: &CloneMap) {
        let entry = self.entry.expect("a copy has been entered");
        for &phi in &self.resumed {
            identities::sole_input(phi, |_| true).inspect(|&start| phi.replace(start));
        }
        self.preloaded.into_iter().for_each(|early| early.finish(function, fast, entry));
    }
}
