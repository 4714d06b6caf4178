//! Putting a fast copy in front of a loop.
//!
//! ```text
//!   preheader -> guards -> fast copy ------------> exits
//!                  |          | (after a count)      ^
//!                  +----------+---> original loop ---+
//! ```
//!
//! The original is always there to fall back on, from the start or from any later iteration.

use super::clone::Twin;
use crate::analysis::flow::Loop;
use crate::llvm::{Block, Builder, Predicate, Value};

/// The metadata on every branch that chooses a fast copy.
const GUARD: &str = "tightloop.guard";
/// The loop property on an original that runs only when its fast copy cannot.
pub const FALLBACK: &str = "tightloop.fallback";
/// As `__builtin_expect` has it.
const LIKELY: [u32; 2] = [2000, 1];

/// Gives each loop a property. Copies made afterwards have it too.
pub fn mark(loops: &[&Loop], property: &str) {
    for l in loops {
        // LLVM ignores the metadata of a loop whose back edges disagree.
        l.back_edge().add_loop_property(property);
        for latch in &l.latches[1..] {
            latch.terminator().copy_metadata("llvm.loop", Some(l.back_edge()));
        }
    }
}

/// The code between a loop's old preheader and the loop, while it is being built.
pub struct Fork<'l> {
    l: &'l Loop,
    latch: Block,
    /// The original's new preheader, and its phi for each phi of the header.
    resume: Block,
    resumed: Vec<Value>,
    /// The jump to `resume` at the end of the fast path so far, and the header's values there.
    end: Value,
    state: Vec<Value>,
}

impl<'l> Fork<'l> {
    /// Starts on a loop in LCSSA form that has both its `ends` and may be cloned.
    pub fn open(l: &'l Loop) -> Fork<'l> {
        let (preheader, latch) = l.ends().expect("the plan checked the loop's shape");
        let (resume, end) = (l.header.new_before("tl.checked"), preheader.terminator());
        Builder::at_end(resume, end).jump(l.header);
        end.replace_successor(l.header, resume);
        let (mut resumed, mut state) = (Vec::new(), Vec::new());
        for phi in l.header.phis() {
            state.push(phi.incoming_from(preheader).expect("the preheader enters the loop"));
            resumed.push(Builder::phi(resume, phi.ty()));
            phi.set_incoming(preheader, resumed[resumed.len() - 1], resume);
        }
        Fork { l, latch, resume, resumed, end, state }
    }

    /// Where code for the fast path goes.
    pub fn end(&self) -> Value {
        self.end
    }

    /// Adds the phi entries for an edge from the end of the fast path to the original loop.
    fn fall_back(&self) {
        for (phi, &value) in self.resumed.iter().zip(&self.state) {
            phi.add_incoming(value, self.end.home());
        }
    }

    /// Goes on along the fast path only if `condition` is true.
    pub fn require(&mut self, condition: Value, likely: bool) {
        self.fall_back();
        let next = self.resume.new_before("tl.fast");
        let branch = Builder::before(self.end).branch(condition, next, self.resume);
        branch.mark(GUARD);
        if likely {
            branch.set_branch_weights(LIKELY);
        }
        self.end.erase();
        self.end = Builder::at_end(next, branch).jump(self.resume);
    }

    /// Ends the fast path in a copy of the loop that starts from the current state.
    fn enter_copy(&self, suffix: &str) -> Twin {
        let twin = Twin::of(self.l, self.resume, suffix);
        for (phi, &value) in self.l.header.phis().zip(&self.state) {
            twin.value(phi).set_incoming(self.resume, value, self.end.home());
        }
        self.end.replace_successor(self.resume, twin.block(self.l.header));
        twin
    }

    /// Runs the whole loop in a copy, after at least one [`Fork::require`]. Returns the jump into
    /// the copy, and the copy.
    pub fn finish_in_copy(self) -> (Value, Twin) {
        let twin = self.enter_copy(".fast");
        self.resumed.iter().zip(&self.state).for_each(|(phi, &start)| phi.replace(start));
        (self.end, twin)
    }

    /// Runs at most `count` iterations in a copy, where `count` is an `i64` other than 0.
    ///
    /// With `defer_test`, the caller knows that the latch goes on in all of them but the last, so
    /// its test moves behind the copy.
    pub fn run_copy(&mut self, count: Value, suffix: &str, defer_test: bool) -> Twin {
        let (entry, twin) = (self.end.home(), self.enter_copy(suffix));
        let (header, latch) = (twin.block(self.l.header), twin.block(self.latch));
        let back_edge = latch.terminator();
        let (weights, goes_on_first) =
            (back_edge.branch_weights(), latch.successors().next() == Some(header));
        let [step, done] = ["tl.count", "tl.counted"].map(|name| self.resume.new_before(name));
        self.state =
            self.l.header.phis().map(|phi| twin.value(phi).incoming_from(latch).unwrap()).collect();
        for (phi, &next) in self.l.header.phis().zip(&self.state) {
            let phi = twin.value(phi);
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
        let branch = builder.branch(builder.compare(Predicate::Equal, next, count), after, header);
        if let Some([a, b]) = weights {
            branch.set_branch_weights(super::tidy::fit_weights(if goes_on_first {
                [b, a]
            } else {
                [a, b]
            }));
        }
        branch.copy_metadata("llvm.loop", Some(back_edge));
        back_edge.copy_metadata("llvm.loop", None);
        self.end = Builder::at_end(done, back_edge).jump(self.resume);
        twin
    }

    /// Leaves the rest of the iterations to the original loop.
    pub fn finish(self) {
        self.fall_back();
    }
}
