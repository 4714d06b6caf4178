//! Checks: branches to a path that does not return, whatever made them and whatever they call.
//! `suspects` finds the other kinds.

use super::conditions::Condition;
use super::flow::{Flow, Loop};
use super::suspects::{self, Kinds};
use crate::llvm::{Block, Branch, Map, Opcode, Set};

/// Weights that say "never" are further apart than this, and those that say "unlikely" are closer.
pub const NEVER: u64 = 1 << 16;
/// The blocks within which the rare side of a branch has to come to a failure.
const NEAR: usize = 8;

/// A branch, and the way that it goes when nothing is wrong.
#[derive(Clone, Copy)]
pub struct Check {
    pub branch: Branch,
    pub passes: bool,
    pub kind: Kind,
}

/// What the rare side of a check does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Stops,
    /// It leaves the loop, as to return an error.
    Returns,
    /// It goes on without the element.
    Skips,
    /// It calls a handler, and comes back.
    Reports,
    /// It makes room in a buffer, and comes back.
    Grows,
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
    /// The blocks whose branch very rarely goes one way, into code of its own that can fail, and the
    /// usual outcome. That is what unswitching makes of an invariant check.
    lopsided: Map<Block, bool>,
    pub kinds: Kinds,
    /// The usual outcome of each check of those kinds.
    suspects: Map<Block, (bool, Kind)>,
    /// The rare sides of those that come back.
    detours: Set<Block>,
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
        for &block in flow.blocks() {
            let usual = failures.usual_outcome(flow, block);
            failures.lopsided.extend(usual.map(|usual| (block, usual)));
        }
        failures
    }

    /// Also finds the checks of other kinds in loops.
    pub fn with_kinds(flow: &Flow, kinds: Kinds) -> Failures {
        let mut failures = Failures { kinds, ..Failures::new(flow) };
        let mains: Map<_, _> =
            flow.loops().iter().map(|l| (l.id, suspects::main_exit(&failures, l))).collect();
        for &block in flow.blocks() {
            let is_open = failures.check(block).is_none() && !failures.detours.contains(&block);
            let own = flow.loop_of(block).filter(|_| is_open);
            let Some(check) =
                own.and_then(|l| suspects::find(flow, &failures, &flow[l], mains[&l], block))
            else {
                continue;
            };
            failures.suspects.insert(block, (check.passes, check.kind));
            if matches!(check.kind, Kind::Reports | Kind::Grows) {
                failures.detours.extend(suspects::side(flow, check.branch.target(!check.passes)));
            }
        }
        failures
    }

    /// Whether a block runs only after a check has failed, or found a buffer full.
    pub fn is_detour(&self, block: Block) -> bool {
        self.detours.contains(&block)
    }

    /// The check of any kind that ends `block`.
    pub fn any_check(&self, block: Block) -> Option<Check> {
        self.check(block).filter(|_| !self.is_detour(block)).or_else(|| {
            let &(passes, kind) = self.suspects.get(&block)?;
            Some(Check { branch: block.terminator().as_branch()?, passes, kind })
        })
    }

    fn usual_outcome(&self, flow: &Flow, block: Block) -> Option<bool> {
        let (own, branch) = (flow.loop_of(block)?, block.terminator().as_branch()?);
        let [taken, not_taken] = branch.instruction.branch_weights()?;
        let (usual, is_rare) =
            (taken > not_taken, taken.min(not_taken) <= taken.max(not_taken) / NEVER);
        let rare = branch.target(!usual);
        let is_own = is_rare && flow.predecessors(rare) == [block] && !block.has_profile();
        let region = std::iter::once(&rare).chain(flow.dominated(rare));
        let region = region.flat_map(|b| std::iter::once(b).chain(flow.dominated(*b))).copied();
        let fails = |b: Block| b.successors().any(|to| self.is_doomed(to));
        (is_own
            && block.successors().all(|to| flow.contains(own, to))
            && region.take(NEAR).any(fails))
        .then_some(usual)
    }

    pub fn is_doomed(&self, block: Block) -> bool {
        self.doomed.contains(&block)
    }

    /// The check that ends `block`, if it stops the program.
    pub fn check(&self, block: Block) -> Option<Check> {
        let branch = block.terminator().as_branch().filter(|_| !self.excused.contains(&block))?;
        let passes = self.is_doomed(branch.if_false);
        let passes = Some(passes).filter(|&passes| passes != self.is_doomed(branch.if_true));
        let passes = passes.or(self.lopsided.get(&block).copied())?;
        Some(Check { branch, passes, kind: Kind::Stops })
    }

    /// The exits of a loop other than failures and unwinding.
    pub fn ordinary_exits<'a>(&'a self, l: &'a Loop) -> impl Iterator<Item = (Block, Block)> + 'a {
        l.exits.iter().copied().filter(|&(from, to)| {
            self.excused.contains(&from)
                || !self.is_doomed(to) && !from.terminator().is(Opcode::Invoke)
        })
    }
}
