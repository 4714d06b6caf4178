//! Checks: branches to a path that does not return, whatever made them and whatever they call.

use super::conditions::Condition;
use super::flow::{Flow, Loop};
use crate::llvm::{Block, Branch, Opcode, Set};

/// A branch, and the way that it goes when nothing is wrong.
#[derive(Clone, Copy)]
pub struct Check {
    pub branch: Branch,
    pub passes: bool,
}

impl Check {
    pub fn condition(self) -> Condition {
        Condition { value: self.branch.condition, is: self.passes }
    }
}

/// Tells checks from ordinary branches. It guides heuristics, and no proof depends on it.
#[derive(Default)]
pub struct Failures {
    /// The blocks from which every path ends in `unreachable` or `resume`, without looping.
    doomed: Set<Block>,
    /// The blocks whose branch is the ordinary way out of a loop although it leads to doom, as
    /// in a loop before `exit(0)`.
    excused: Set<Block>,
}

impl Failures {
    pub fn new(flow: &Flow) -> Failures {
        let mut failures = Failures::default();
        for &block in flow.blocks().iter().rev() {
            let mut next = block.successors().map(|to| failures.doomed.contains(&to));
            let doomed = match block.terminator().opcode() {
                Some(Opcode::Unreachable | Opcode::Resume) => true,
                // The clean-ups on the unwinding edge may loop, or catch.
                Some(Opcode::Invoke) => next.next() == Some(true),
                Some(Opcode::Br | Opcode::Switch) => next.all(|doomed| doomed),
                _ => false,
            };
            if doomed {
                failures.doomed.insert(block);
            }
        }
        for l in flow.loops() {
            if failures.ordinary_exits(l).next().is_none() {
                let leaves = |block: &&Block| l.exits.iter().any(|(from, _)| from == *block);
                failures.excused.extend(l.latches.iter().chain([&l.header]).find(leaves));
            }
        }
        failures
    }

    pub fn is_doomed(&self, block: Block) -> bool {
        self.doomed.contains(&block)
    }

    /// The check that ends `block`.
    pub fn check(&self, block: Block) -> Option<Check> {
        let branch = block.terminator().as_branch().filter(|_| !self.excused.contains(&block))?;
        let passes = self.is_doomed(branch.if_false);
        (passes != self.is_doomed(branch.if_true)).then_some(Check { branch, passes })
    }

    /// The exits of a loop other than failures and unwinding.
    pub fn ordinary_exits<'a>(&'a self, l: &'a Loop) -> impl Iterator<Item = (Block, Block)> + 'a {
        l.exits.iter().copied().filter(|&(from, to)| {
            self.excused.contains(&from)
                || !self.is_doomed(to) && !from.terminator().is(Opcode::Invoke)
        })
    }
}
