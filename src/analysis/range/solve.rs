//! The solver: is this polynomial ever negative in this block?
//!
//! It removes one atom at a time, the most deeply varying first, as Fourier and Motzkin do: in
//! `a*x + r >= 0`, a bound on `x` that some fact gives takes the place of `x`. Terms cancel before
//! any bound is taken. What is left when nothing varies is proved, or becomes a test in a guard.

use super::atoms::Case;
use super::facts::{Fact, Use};
use super::{Atom, AtomId, Guard, Model, Poly};
use crate::analysis::conditions::{self, Condition};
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
/// A value with a range this small is worth a guard on the whole range: a table indexed by a byte.
const SMALL_RANGE: i128 = 1 << 15;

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

    /// With `goal = slope*x + rest`, the worst case is the least `x` for a positive slope and the
    /// greatest for a negative one. If the slope's sign is unknown, both ends have to pass.
    fn eliminate(&mut self, goal: &Poly, x: AtomId, reach: Reach, depth: u32) -> Answer {
        let slope = goal.split(x).0;
        let slopes = self.model.interval(&slope);
        let by_bounds = if slopes.low >= 0 || self.is_fact(&slope) {
            self.bound(goal, x, 1, reach, depth)
        } else if slopes.high <= 0 || self.is_fact(&-slope) {
            self.bound(goal, x, -1, reach, depth)
        } else {
            let low = self.bound(goal, x, 1, reach, depth);
            low.and_then(|low| Ok(low.and(self.bound(goal, x, -1, reach, depth)?)))
        };
        if by_bounds.as_ref().is_ok_and(|proof| proof.guard.is_true()) {
            return by_bounds;
        }
        match self.cases(x) {
            Some(cases) => {
                let by_cases = self.each_case(goal, x, cases, reach, depth);
                self.best([by_cases, by_bounds])
            }
            None => by_bounds,
        }
    }

    /// Solves the goal at the least `x` (`way` is 1) or the greatest (-1), by each bound in turn.
    fn bound(&mut self, goal: &Poly, x: AtomId, way: i128, reach: Reach, depth: u32) -> Answer {
        let (slope, meaning) = (goal.split(x).0, self.model.meaning(x));
        let atom = Poly::from(x);
        // An atom that wraps is at most its residue unless that is too low, and the reverse.
        let wrap = meaning.wraps.as_ref().map(|wrap| {
            Fact::given((&atom - &wrap.value) * way, wrap.need(way).into_iter().collect())
        });
        let around: Vec<_> =
            self.facts.iter().filter(|f| f.iter().any(|f| f.poly.mentions(x))).cloned().collect();
        let own = wrap.iter().chain(&meaning.facts).map(|fact| (fact, true));
        let mut others: Vec<&Fact> = around.iter().flat_map(|facts| facts.iter()).collect();
        others.sort_by_key(|fact| fact.usage == Use::PassedCheck);
        let mut answers = Vec::new();
        for (fact, is_own) in own.chain(others.into_iter().map(|fact| (fact, false))) {
            if self.fuel == 0 {
                answers.push(Err(Obstacle::TooComplex));
                break;
            }
            let Some(answer) = self.by_fact(goal, &slope, x, way, fact, is_own, reach, depth)
            else {
                continue;
            };
            if answer.as_ref().is_ok_and(|proof| proof.guard.is_true()) {
                return answer;
            }
            answers.push(answer);
        }

        let interval = self.model.atom_interval(x);
        let end = if way == 1 { interval.low } else { interval.high };
        let is_small = end.unsigned_abs() <= SMALL_RANGE as u128;
        let rest = goal - &slope * (&atom - end);
        // A length that varies is no help at its least: that would ask for a negative index.
        let is_length = way == 1
            && matches!(self.model.atom(x), Atom::Read(..))
            && rest.terms().all(|(_, c)| c < 0);
        let is_small = is_small && !is_length;
        let by_interval = match is_small || reach == Reach::Proof {
            true => self.step(rest, reach, depth),
            false => {
                self.proves_cheaply(&rest).then_some(Proof::ALWAYS).ok_or(Obstacle::TooComplex)
            }
        };
        // That a count or an unsigned number may be 0 is no far-fetched bound.
        let far_fetched = end != 0 || way == -1;
        answers.push(match by_interval {
            Ok(proof) => Ok(Proof { hopeful: proof.hopeful || far_fetched, ..proof }),
            Err(obstacle) if is_small && !far_fetched => Err(obstacle),
            Err(_) => Err(match *self.model.atom(x) {
                Atom::Read(value, _) | Atom::Travel(value, ..) => Obstacle::Unbounded(value),
                Atom::Iteration(_) => Obstacle::NoTripCount,
                _ => Obstacle::TooComplex,
            }),
        });
        self.best(answers)
    }

    /// With `fact = c*x + q`, where `c` has the sign of `way`: `|c|*goal - way*slope*fact` is
    /// `|c|` times the goal at the bound that the fact gives. The goal is an integer, so it is
    /// enough for that to exceed `-|c|`. `None` if the fact gives no such bound, or is unsuitable.
    #[allow(clippy::too_many_arguments)]
    fn by_fact(
        &mut self,
        goal: &Poly,
        slope: &Poly,
        x: AtomId,
        way: i128,
        fact: &Fact,
        is_own: bool,
        reach: Reach,
        depth: u32,
    ) -> Option<Answer> {
        let worst = if self.trusts_checks { Use::PassedCheck } else { Use::Hopeful };
        if !fact.poly.mentions(x) || fact.usage > worst && reach != Reach::Proof {
            return None;
        }
        let size = fact.poly.split(x).0 * way;
        let is_open = !is_own && self.open_facts.contains(&std::ptr::from_ref(fact));
        if size.terms().next_back()?.1 < 0 || size.mentions(x) || is_open {
            return None;
        }
        // A bound in terms of an inner loop leads away from the invariants.
        if self.model.poly_level(&fact.poly) > self.model.atom_level(x) {
            return None;
        }
        let rest = match (slope * way).ratio_to(&size) {
            Some(ratio) => goal - &fact.poly * ratio,
            None => &size * goal - slope * &fact.poly * way + &size - 1,
        };
        self.open_facts.push(fact);
        // Where a loop is split, a bound that is too wide costs only a part of its iterations.
        let splits = self.model.atom_level(x).is_some_and(|l| reach == Reach::Iteration(l));
        let start = Proof { guard: Guard::TRUE, hopeful: fact.usage == Use::Hopeful && !splits };
        let mut goals = [rest, size - 1].into_iter().chain(fact.needs.iter().cloned());
        let answer =
            goals.try_fold(start, |proof, goal| Ok(proof.and(self.step(goal, reach, depth)?)));
        self.open_facts.pop();
        Some(answer)
    }

    /// The values that `x` may have, if it is a minimum, a maximum, a select or a phi.
    fn cases(&mut self, x: AtomId) -> Option<Vec<Case>> {
        let meaning = self.model.meaning(x);
        let Atom::Read(value, sign) = *self.model.atom(x) else {
            return Some(meaning.cases.clone()).filter(|cases| !cases.is_empty());
        };
        let arms = self.model.arms(value, sign).filter(|_| meaning.wraps.is_none());
        let Some(arms) = arms else {
            return Some(meaning.cases.clone()).filter(|cases| !cases.is_empty());
        };
        let mut cases = Vec::new();
        for (value, given) in arms {
            if !given.iter().any(|part| self.assumed.contains(&part.negated())) {
                let facts = given.into_iter().flat_map(|part| self.model.facts_of(part)).collect();
                cases.push(Case { value, facts });
            }
        }
        Some(cases)
    }

    fn each_case(
        &mut self,
        goal: &Poly,
        x: AtomId,
        cases: Vec<Case>,
        reach: Reach,
        depth: u32,
    ) -> Answer {
        cases.into_iter().try_fold(Proof::ALWAYS, |proof, case| {
            let tried = std::mem::take(&mut self.tried);
            self.facts.push(case.facts.into());
            let answer = self.step(goal.substitute(x, &case.value), reach, depth);
            self.facts.pop();
            self.tried = tried;
            Ok(proof.and(answer?))
        })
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

impl Model<'_> {
    /// The values of a truth value, a select or a phi that joins paths of one iteration, each with
    /// conditions that hold when it is chosen.
    fn arms(&mut self, value: Value, sign: Sign) -> Option<Vec<(Poly, Vec<Condition>)>> {
        const MOST_ARMS: usize = 4;
        let flow = self.context.flow;
        let when = |value, is| Condition { value, is }.parts().to_vec();
        if value.ty().int_width() == Some(1) {
            let one = if sign == Sign::Signed { -1 } else { 1 };
            return Some(vec![(one.into(), when(value, true)), (0.into(), when(value, false))]);
        }
        if value.is(Opcode::Select) {
            let mut arm =
                |n, is| (self.reading(value.operand(n), sign), when(value.operand(0), is));
            return Some(vec![arm(1, true), arm(2, false)]);
        }
        if !value.is(Opcode::Phi) || value.operand_count() > MOST_ARMS {
            return None;
        }
        let (join, mut arms) = (value.home(), Vec::new());
        let fork = flow.immediate_dominator(join)?;
        for (arm, from) in value.incoming() {
            if flow.loop_of(from) != flow.loop_of(join) || flow.rank(from)? >= flow.rank(join)? {
                return None;
            }
            let chain = std::iter::successors(Some(from), |&block| flow.immediate_dominator(block));
            let path = chain.take(MOST_ARMS).take_while(|&block| block != fork);
            let earlier = path
                .filter_map(|block| conditions::on_entry(flow, block))
                .filter(|&(tested, _)| flow.loop_of(tested) == flow.loop_of(join))
                .map(|(_, condition)| condition);
            let given = conditions::on_edge(from, join).into_iter().chain(earlier);
            arms.push((self.reading(arm, sign), given.flat_map(Condition::parts).collect()));
        }
        Some(arms)
    }
}
