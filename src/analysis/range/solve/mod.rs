//! The solver: is this polynomial ever negative in this block?
//!
//! It removes one atom at a time, the most deeply varying first, as Fourier and Motzkin do: in
//! `a*x + r >= 0`, a bound on `x` that some fact gives takes the place of `x`. Terms cancel before
//! any bound is taken. What is left when nothing varies is proved, or becomes a test in a guard.

mod bounds;
mod cases;

use super::facts::{Fact, Use};
use super::{Atom, AtomId, Guard, Model, Poly};
use crate::analysis::conditions::Condition;
use crate::analysis::flow::LoopId;
use crate::llvm::{Block, Map, Opcode, Sign, Value};
use std::rc::Rc;

/// What an answer may depend on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reach {
    /// Nothing: the answer is a proof.
    Proof,
    /// The invariants of this loop.
    Loop(LoopId),
    /// The invariants of this loop, and its iteration.
    Iteration(LoopId),
}

/// The goal holds wherever the guard is true.
#[derive(Clone)]
pub struct Proof {
    pub guard: Guard,
    /// Whether the guard may well be false in a run in which the goal always holds.
    pub hopeful: bool,
}

impl Proof {
    pub const ALWAYS: Proof = Proof { guard: Guard::TRUE, hopeful: false };

    pub fn firm(guard: Guard) -> Proof {
        Proof { guard, hopeful: false }
    }

    pub fn and(self, other: Proof) -> Proof {
        Proof {
            guard: Guard::all([self.guard, other.guard]),
            hopeful: self.hopeful || other.hopeful,
        }
    }
}

/// Why there is no answer.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Obstacle {
    /// This value varies, and nothing bounds it.
    Unbounded(Value),
    /// Nothing bounds the iterations of a loop.
    NoTripCount,
    /// The guard would never be true.
    NeverTrue,
    /// The search ran out of steps, or the arithmetic out of bits.
    TooComplex,
}

pub type Answer = Result<Proof, Obstacle>;

/// The steps that one question may take.
const FUEL: u32 = 400;
/// The same, where only a proof will do.
const PROOF_FUEL: u32 = 48;
const DEEPEST: u32 = 14;
/// The steps and depth for proving one test of a guard, which if it fails costs only a comparison.
const SIDE_FUEL: u32 = 12;
const SIDE_DEPTH: u32 = 4;
/// The most ways of meeting one goal that a guard tries.
const MOST_OPTIONS: usize = 3;

pub struct Solver<'m, 'a> {
    pub model: &'m mut Model<'a>,
    facts: Vec<Rc<[Fact]>>,
    /// The conditions assumed besides those that dominate the block.
    assumed: Vec<Condition>,
    /// Whether guards may build on other checks, as a bound on the addresses written does.
    trusts_checks: bool,
    /// The goals being solved, and the facts being used for them, by address.
    open_goals: Vec<Poly>,
    open_facts: Vec<*const Fact>,
    /// The tests that have been tried without a guard, under the facts that now hold.
    tried: Map<Poly, bool>,
    fuel: u32,
}

impl<'m, 'a> Solver<'m, 'a> {
    /// A solver for questions about the end of `block`.
    pub fn at(model: &'m mut Model<'a>, block: Block) -> Self {
        Solver {
            facts: model.facts_in(block),
            model,
            assumed: Vec::new(),
            trusts_checks: false,
            open_goals: Vec::new(),
            open_facts: Vec::new(),
            tried: Map::default(),
            fuel: 0,
        }
    }

    pub fn trusting_checks(self) -> Self {
        Solver { trusts_checks: true, ..self }
    }

    pub(super) fn assume(&mut self, facts: Vec<Fact>) {
        self.facts.push(facts.into());
        self.tried.retain(|_, proved| *proved);
    }

    /// Takes an earlier part of a check to hold, from now on.
    pub fn assume_passed(&mut self, part: Condition) {
        let facts = self.model.facts_of(part).into_iter();
        self.assume(facts.map(|fact| Fact { usage: Use::PassedCheck, ..fact }).collect());
        self.assumed.push(part);
    }

    /// Whether an atom is known not to be poison here: by LLVM, or because a branch has tested it.
    pub fn is_defined(&self, atom: AtomId) -> bool {
        match self.model.atom(atom) {
            Atom::Read(value, _) => {
                // Without flags, adding a constant makes no poison.
                let is_plain = |value: &Value| {
                    matches!(value.opcode(), Some(Opcode::Add | Opcode::Sub))
                        && !Sign::BOTH.iter().any(|sign| value.has(sign.no_wrap()))
                        && value.operand(1).as_int().is_some()
                };
                let is_tested = |value: Value| {
                    let mut readings = Sign::BOTH
                        .into_iter()
                        .filter_map(|s| self.model.existing(&Atom::Read(value, s)));
                    readings.any(|atom| {
                        self.all_facts().any(|f| f.needs.is_empty() && f.poly.mentions(atom))
                    })
                };
                value.is_well_defined()
                    || is_tested(*value)
                    || is_plain(value) && is_tested(value.operand(0))
            }
            Atom::Start(_) => false,
            other => other.operands().flat_map(Poly::atoms).all(|atom| self.is_defined(atom)),
        }
    }

    fn all_facts(&self) -> impl Iterator<Item = &Fact> {
        self.facts.iter().flat_map(|facts| facts.iter())
    }

    pub fn proves(&mut self, goal: &Poly) -> bool {
        self.solve(goal, Reach::Proof).is_ok()
    }

    /// Finds a guard under which `goal` is never negative in the block.
    pub fn solve(&mut self, goal: &Poly, reach: Reach) -> Answer {
        let (fuel, depth) = if reach == Reach::Proof { (PROOF_FUEL, 8) } else { (FUEL, DEEPEST) };
        self.fuel = fuel;
        self.step(goal.clone(), reach, depth)
    }

    fn step(&mut self, goal: Poly, reach: Reach, depth: u32) -> Answer {
        self.fuel = self.fuel.saturating_sub(1);
        let goal = goal.tightened();
        let interval = self.model.interval(&goal);
        if interval.low >= 0 {
            return Ok(Proof::ALWAYS);
        } else if !goal.is_known() {
            return Err(Obstacle::TooComplex);
        } else if interval.high < 0 {
            return Err(Obstacle::NeverTrue);
        } else if self.is_fact(&goal) {
            return Ok(Proof::ALWAYS);
        }
        let Some(atom) = self.next_atom(&goal, reach) else { return self.leave_to_guard(goal) };
        if depth == 0 || self.fuel == 0 || self.open_goals.contains(&goal) {
            return Err(Obstacle::TooComplex);
        }
        self.open_goals.push(goal.clone());
        let mut answer = self.eliminate(&goal, atom, reach, depth - 1);
        // A proof can start from any atom, and the last one defined is only the best guess.
        if answer.is_err() && reach == Reach::Proof {
            let others = goal.atoms().filter(|&other| other != atom).max();
            answer = others.map_or(answer, |other| self.eliminate(&goal, other, reach, depth - 1));
        }
        self.open_goals.pop();
        answer
    }

    /// Whether the goal is some fact, plus something that is not negative.
    fn is_fact(&self, goal: &Poly) -> bool {
        self.all_facts().any(|fact| {
            fact.needs.is_empty()
                && fact
                    .poly
                    .terms()
                    .next_back()
                    .is_some_and(|top| goal.terms().any(|term| term == top))
                && self.model.interval(&(goal - &fact.poly)).low >= 0
        })
    }

    fn next_atom(&self, goal: &Poly, reach: Reach) -> Option<AtomId> {
        let model = &*self.model;
        let has_to_go = |&atom: &AtomId| match reach {
            Reach::Proof => true,
            Reach::Iteration(l) if *model.atom(atom) == Atom::Iteration(l) => false,
            Reach::Loop(l) | Reach::Iteration(l) => model.atom_varies_in(atom, l),
        };
        let rank = |&atom: &AtomId| {
            (model.atom_level(atom), !matches!(model.atom(atom), Atom::Iteration(_)), atom)
        };
        goal.atoms().filter(has_to_go).max_by_key(rank)
    }

    fn leave_to_guard(&mut self, goal: Poly) -> Answer {
        if self.proves_cheaply(&goal) {
            Ok(Proof::ALWAYS)
        } else if self.is_fact(&(-&goal - 1)) {
            Err(Obstacle::NeverTrue)
        } else {
            Ok(Proof::firm(self.plain_test(goal)))
        }
    }

    /// A test of `goal`, with invariants that cannot wrap spelt out, and with one reading of each
    /// value. Then terms cancel, and the tests of different checks merge.
    fn plain_test(&mut self, goal: Poly) -> Guard {
        let mut atoms: Vec<AtomId> = goal.atoms().collect();
        atoms.sort_by(|a, b| b.cmp(a));
        for atom in atoms {
            let Some(wrap) = self.model.meaning(atom).wraps.clone() else { continue };
            let is_twin = wrap.value.as_atom().is_some_and(|twin| goal.mentions(twin));
            let is_simple = wrap
                .value
                .without_constant()
                .as_atom()
                .is_some_and(|inner| matches!(self.model.atom(inner), Atom::Read(..)));
            let mut needs: Vec<Poly> =
                [1, -1].into_iter().filter_map(|way| wrap.need(way)).collect();
            needs.retain(|need| !is_simple || !self.proves_cheaply(need));
            if is_simple && (needs.is_empty() || is_twin) {
                let plain = goal.substitute(atom, &wrap.value).tightened();
                let test = (self.model.interval(&plain).low < 0).then(|| self.plain_test(plain));
                return Guard::all(needs.into_iter().map(Guard::Test).chain(test));
            }
        }
        Guard::Test(goal)
    }

    fn proves_cheaply(&mut self, goal: &Poly) -> bool {
        if let Some(&proved) = self.tried.get(goal) {
            return proved;
        }
        let fuel = std::mem::replace(&mut self.fuel, SIDE_FUEL);
        let proved = self.step(goal.clone(), Reach::Proof, SIDE_DEPTH).is_ok();
        self.fuel = fuel;
        self.tried.insert(goal.clone(), proved);
        proved
    }

    /// Joins several ways of meeting one goal. The first obstacle speaks for all.
    pub(super) fn best(&self, answers: impl IntoIterator<Item = Answer>) -> Answer {
        let (mut proofs, mut obstacle) = (Vec::new(), None);
        for answer in answers {
            match answer {
                Ok(proof) if proof.guard.is_true() => return Ok(Proof::ALWAYS),
                Ok(proof) => proofs.push(proof),
                Err(found) if obstacle.is_none_or(|o| o == Obstacle::TooComplex) => {
                    obstacle = Some(found)
                }
                Err(_) => {}
            }
        }
        let hopeful = proofs.iter().all(|proof| proof.hopeful);
        let of = |atom| self.model.atom_interval(atom);
        let mut options: Vec<Guard> = Vec::new();
        for proof in proofs.into_iter().filter(|proof| proof.hopeful == hopeful) {
            if !options.iter().any(|option| proof.guard.implies(option, &of)) {
                options.retain(|option| !option.implies(&proof.guard, &of));
                options.push(proof.guard);
            }
        }
        if options.is_empty() {
            return Err(obstacle.unwrap_or(Obstacle::TooComplex));
        }
        options.truncate(MOST_OPTIONS);
        Ok(Proof { guard: Guard::any(options), hopeful })
    }
}
