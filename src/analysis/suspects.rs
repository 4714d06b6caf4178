//! Checks whose rare side does not stop the program, found by their shape.
//!
//! Any branch can be removed where it is known to go one way, so this is only a guess at which are
//! worth asking about. No proof depends on it.

use super::conditions::{self, CheckedArithmetic, Condition};
use super::failures::{Check, Failures, Kind, NEVER};
use super::flow::{Flow, Loop};
use super::{effects, operands};
use crate::llvm::{Block, Branch, Opcode, Predicate, Sign, Value};

/// Weights that say "unlikely" are at least this far apart.
const UNLIKELY: u64 = 1000;
/// The most blocks of a rare side that are looked at.
const LARGEST_SIDE: usize = 48;
/// How far the operands of a test are followed.
const DEEPEST: u32 = 6;
/// How many users of an index are looked at.
const MOST_USERS: usize = 16;

/// Which kinds of check are looked for, besides those that stop the program.
#[derive(Clone, Copy, Default)]
pub struct Kinds {
    pub returns: bool,
    pub reports: bool,
    pub capacity: bool,
    /// Whether guards may rest on the types of data: see `profit::bounds`.
    pub data: bool,
}

impl Kinds {
    pub const ALL: Kinds = Kinds { returns: true, reports: true, capacity: true, data: true };
}

/// The check that ends a block of `l`, which has none that stops the program. `main` is the loop's
/// [`main_exit`].
pub fn find(
    flow: &Flow,
    failures: &Failures,
    l: &Loop,
    main: Option<(Block, Condition)>,
    block: Block,
) -> Option<Check> {
    let branch = block.terminator().as_branch().filter(|b| b.if_true != b.if_false)?;
    let finder = Finder { flow, failures, l, main, branch };
    let kind_of = |passes| Some(Check { branch, passes, kind: finder.kind(passes)? });
    kind_of(true).or_else(|| kind_of(false))
}

/// The loop's own test, which is that of its latch or else of its header, and where it stands.
pub fn main_exit(failures: &Failures, l: &Loop) -> Option<(Block, Condition)> {
    let exit = |&block: &Block| failures.ordinary_exits(l).find(|e| e.0 == block);
    let (from, to) = l.latches.iter().take(1).chain([&l.header]).find_map(exit)?;
    Some((from, conditions::on_edge(from, to)?.negated()))
}

/// A branch outside loops that returns at once unless a length is large enough.
pub fn outside_loops(flow: &Flow, failures: &Failures, block: Block) -> Option<Check> {
    const LONGEST_WAY: usize = 3;
    let is_wanted = failures.kinds.returns && flow.loop_of(block).is_none();
    let branch = block.terminator().as_branch().filter(|b| is_wanted && b.if_true != b.if_false)?;
    let returns = |first: Block| {
        let next = |b: &Block| b.successors().next().filter(|_| b.successors().count() == 1);
        let mut way = std::iter::successors(Some(first), next).take(LONGEST_WAY);
        way.any(|block| block.terminator().is(Opcode::Return))
    };
    let has_room = |part: Condition| match (part.inequality(), part.comparison()) {
        (Some(test), _) => {
            let is_offset = |v: Value| v.is(Opcode::Add) && v.operand(1).is_constant();
            test.lesser.is_constant() || is_offset(test.lesser) && !test.greater.is_constant()
        }
        (_, comparison) => matches!(comparison, Some((Predicate::NotEqual, ..))),
    };
    let check = |passes| Check { branch, passes, kind: Kind::Returns };
    [true, false].map(check).into_iter().find(|check| {
        returns(branch.target(!check.passes)) && check.condition().parts().into_iter().all(has_room)
    })
}

/// A block and those that it dominates, as far as they are looked at.
pub fn side(flow: &Flow, first: Block) -> Vec<Block> {
    let mut side = vec![first];
    for n in 0..LARGEST_SIDE {
        let Some(&block) = side.get(n) else { break };
        side.extend(flow.dominated(block));
    }
    side
}

struct Finder<'f> {
    flow: &'f Flow,
    failures: &'f Failures,
    l: &'f Loop,
    main: Option<(Block, Condition)>,
    branch: Branch,
}

impl Finder<'_> {
    fn kind(&self, passes: bool) -> Option<Kind> {
        let (flow, id, kinds) = (self.flow, self.l.id, self.failures.kinds);
        let (usual, rare) = (self.branch.target(passes), self.branch.target(!passes));
        let parts = Condition { value: self.branch.condition, is: passes }.parts();
        let all = |test: &dyn Fn(Condition) -> bool| parts.iter().all(|&part| test(part));
        if !flow.contains(id, usual) || self.branch.condition.is_constant() {
            None
        } else if !flow.contains(id, rare) {
            let is_limit = |part| self.is_on_counter(part) || self.index_in(part).is_some();
            let is_other = |&(from, _): &(Block, _)| from != self.branch.instruction.parent();
            let (_, main) = self.main.filter(is_other).filter(|_| kinds.returns)?;
            // In a loop whose own test is of data, the limit on its counter is no check.
            let is_counted = main.parts().into_iter().all(|part| self.is_on_counter(part));
            (self.is_rare(passes, UNLIKELY) || is_counted && all(&is_limit))
                .then_some(Kind::Returns)
        } else if self.makes_call(rare) && self.is_rare(passes, NEVER) {
            kinds.reports.then_some(Kind::Reports)
        } else if self.makes_call(rare) && !self.makes_call(usual) && all(&|p| self.is_full(p)) {
            kinds.capacity.then_some(Kind::Grows)
        } else if self.makes_call(rare) && self.is_rare(passes, UNLIKELY) {
            kinds.reports.then_some(Kind::Reports)
        } else {
            let guards_access = |part| self.index_in(part) == Some(Sign::Unsigned);
            (kinds.returns && flow.predecessors(usual).len() == 1 && all(&guards_access))
                .then_some(Kind::Skips)
        }
    }

    fn is_rare(&self, passes: bool, rarity: u64) -> bool {
        self.branch.instruction.branch_weights().is_some_and(|[taken, not_taken]| {
            let (usual, rare) = if passes { (taken, not_taken) } else { (not_taken, taken) };
            usual > 0 && rare <= usual / rarity
        })
    }

    /// Whether a side that an iteration can do without calls a function.
    fn makes_call(&self, first: Block) -> bool {
        let is_call = |inst: Value| {
            (inst.is(Opcode::Call) || inst.is(Opcode::Invoke)) && inst.intrinsic().is_none()
        };
        let returns = |block: &Block| self.flow.contains(self.l.id, *block);
        let joins = |other: Block| other != first && other.successors().all(|to| to == first);
        let blocks = || side(self.flow, first).into_iter().filter(returns);
        first != self.l.header
            && !self.flow.runs_every_iteration(self.l.id, first)
            && ![self.branch.if_true, self.branch.if_false].into_iter().any(joins)
            && blocks().flat_map(Block::instructions).any(is_call)
    }

    /// The values in the loop that a test is computed from.
    fn sources(&self, test: Value) -> Vec<Value> {
        let is_inside = |value: Value| self.flow.defines(self.l.id, value);
        let is_computed = |value: Value| is_inside(value) && effects::is_repeatable(value);
        let all = operands::within([test], DEEPEST, is_computed).into_iter();
        all.filter(|&value| is_inside(value) && !is_computed(value)).collect()
    }

    /// Whether a value is a variable of the loop, or is read from a fixed place.
    fn is_state(&self, value: Value) -> bool {
        let is_fixed = |address| {
            self.sources(address)
                .iter()
                .all(|&v| v.is(Opcode::Load) && self.sources(v.operand(0)).is_empty())
        };
        value.is(Opcode::Phi) || value.is(Opcode::Load) && is_fixed(value.operand(0))
    }

    /// Whether a part holds a variable to a limit, or says that arithmetic does not overflow.
    fn is_on_counter(&self, part: Condition) -> bool {
        let sources = self.sources(part.value);
        let is_limit =
            part.comparison().is_some_and(|(predicate, ..)| predicate != Predicate::Equal);
        is_limit && sources.iter().all(|&source| self.is_state(source))
            || !part.is && CheckedArithmetic::behind(part.value, 1).is_some()
    }

    /// Whether a part compares two states, of which one could be a length and one its capacity.
    fn is_full(&self, part: Condition) -> bool {
        part.comparison().is_some()
            && self.is_on_counter(part)
            && self.sources(part.value).len() > 1
    }

    /// The sign of a part that holds a value below an invariant, if that value indexes memory.
    fn index_in(&self, part: Condition) -> Option<Sign> {
        let test = part.inequality()?;
        let is_widened = |value: &Value| value.is(Opcode::ZExt) || value.is(Opcode::SExt);
        let users = test.lesser.is_instruction().then(|| test.lesser.some_users(MOST_USERS))?;
        let wider = users.iter().copied().filter(is_widened).flat_map(|w| w.some_users(MOST_USERS));
        let indexes =
            |user: Value| user.is(Opcode::GetElementPtr) && user.operand(0) != test.lesser;
        let is_length =
            self.sources(test.greater).iter().all(|&v| v.is(Opcode::Load) && self.is_state(v));
        (is_length && wider.chain(users.iter().copied()).any(indexes)).then_some(test.sign)
    }
}
