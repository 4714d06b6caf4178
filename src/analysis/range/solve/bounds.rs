//! Removing an atom by putting a bound in its place.

use super::{Answer, Obstacle, Proof, Reach, Solver};
use crate::analysis::range::facts::{Fact, Use};
use crate::analysis::range::{Atom, AtomId, Guard, Poly};

/// A value with a range this small is worth a guard on the whole range: a table indexed by a byte.
const SMALL_RANGE: u128 = 1 << 15;

/// The question whether `goal = slope*x + rest` holds at one end of `x`.
#[derive(Clone, Copy)]
struct End<'g> {
    goal: &'g Poly,
    slope: &'g Poly,
    x: AtomId,
    /// 1 for the least `x`, and -1 for the greatest.
    way: i128,
    reach: Reach,
    depth: u32,
}

fn is_proved(answer: &Answer) -> bool {
    answer.as_ref().is_ok_and(|proof| proof.guard.is_true())
}

impl Solver<'_, '_> {
    /// The worst case is the least `x` for a positive slope, and the greatest for a negative one.
    /// If the slope's sign is unknown, both ends have to pass.
    pub(super) fn eliminate(&mut self, goal: &Poly, x: AtomId, reach: Reach, depth: u32) -> Answer {
        let slope = &goal.split(x).0;
        let [least, greatest] = [1, -1].map(|way| End { goal, slope, x, way, reach, depth });
        let slopes = self.model.interval(slope);
        let by_bounds = if slopes.low >= 0 || self.is_fact(slope) {
            self.at_end(least)
        } else if slopes.high <= 0 || self.is_fact(&-slope) {
            self.at_end(greatest)
        } else {
            self.at_end(least).and_then(|low| Ok(low.and(self.at_end(greatest)?)))
        };
        match if is_proved(&by_bounds) { None } else { self.cases(x) } {
            Some(cases) => {
                let by_cases = self.each_case(goal, x, cases, reach, depth);
                self.best([by_cases, by_bounds])
            }
            None => by_bounds,
        }
    }

    /// Tries each bound in turn: the atom's own, the block's, and its interval.
    fn at_end(&mut self, end: End) -> Answer {
        let End { x, way, .. } = end;
        let meaning = self.model.meaning(x);
        // An atom that wraps is at most its residue unless that is too low, and the reverse.
        let wrap = meaning.wraps.as_ref().map(|wrap| {
            Fact::given((Poly::from(x) - &wrap.value) * way, wrap.need(way).into_iter().collect())
        });
        let mentions = |facts: &[Fact]| facts.iter().any(|fact| fact.poly.mentions(x));
        let around: Vec<_> = self.facts.iter().filter(|facts| mentions(facts)).cloned().collect();
        let mut others: Vec<&Fact> = around.iter().flat_map(|facts| facts.iter()).collect();
        others.retain(|fact| self.may_use(fact, end));
        others.sort_by_key(|fact| fact.usage == Use::PassedCheck);

        let mut answers = Vec::new();
        for fact in wrap.iter().chain(&meaning.facts).chain(others) {
            match if self.fuel > 0 {
                self.by_fact(fact, end)
            } else {
                Some(Err(Obstacle::TooComplex))
            } {
                Some(answer) if is_proved(&answer) => return answer,
                answer => answers.extend(answer),
            }
        }
        answers.push(self.by_interval(end));
        self.best(answers)
    }

    /// Whether a fact of the block could lead anywhere from here.
    fn may_use(&self, fact: &Fact, end: End) -> bool {
        // An invariant bound may be needed twice, as in `(low + high) / 2` under `low < high <= n`.
        let is_bound = || {
            fact.poly
                .atoms()
                .all(|a| a == end.x || self.model.atom_level(a) < self.model.atom_level(end.x))
        };
        let uses = self.open_facts.iter().filter(|&&open| std::ptr::eq(open, fact)).count();
        fact.poly.mentions(end.x)
            && (uses == 0 || uses == 1 && fact.usage == Use::Firm && is_bound())
            // A bound in terms of an inner loop leads away from the invariants.
            && self.model.poly_level(&fact.poly) <= self.model.atom_level(end.x)
    }

    /// With `fact = c*x + q`, where `c` has the sign of `way`: `|c|*goal - way*slope*fact` is
    /// `|c|` times the goal at the bound that the fact gives. The goal is an integer, so it is
    /// enough for that to exceed `-|c|`. `None` if the fact gives no such bound, or is unsuitable.
    fn by_fact(&mut self, fact: &Fact, end: End) -> Option<Answer> {
        let End { goal, slope, x, way, reach, depth } = end;
        let worst = if self.trusts_checks { Use::PassedCheck } else { Use::Hopeful };
        if fact.usage > worst && reach != Reach::Proof {
            return None;
        }
        let size = fact.poly.split(x).0 * way;
        if size.terms().next_back()?.1 < 0 || size.mentions(x) {
            return None;
        }
        let rest = match (slope * way).ratio_to(&size) {
            Some(ratio) => goal - &fact.poly * ratio,
            None => &size * goal - slope * &fact.poly * way + &size - 1,
        };
        // Where a loop is split, a bound that is too wide costs only a part of its iterations.
        let splits = self.model.atom_level(x).is_some_and(|l| reach == Reach::Iteration(l));
        let start = Proof { guard: Guard::TRUE, hopeful: fact.usage == Use::Hopeful && !splits };
        let mut goals = [rest, size - 1].into_iter().chain(fact.needs.iter().cloned());
        self.open_facts.push(fact);
        let answer =
            goals.try_fold(start, |proof, goal| Ok(proof.and(self.step(goal, reach, depth)?)));
        self.open_facts.pop();
        Some(answer)
    }

    fn by_interval(&mut self, End { goal, slope, x, way, reach, depth }: End) -> Answer {
        let (atom, interval) = (self.model.atom(x), self.model.atom_interval(x));
        let obstacle = match *atom {
            Atom::Read(value, _) | Atom::Travel(value, ..) => Obstacle::Unbounded(value),
            Atom::Iteration(_) => Obstacle::NoTripCount,
            _ => Obstacle::TooComplex,
        };
        let bound = if way == 1 { interval.low } else { interval.high };
        let rest = goal - slope * (Poly::from(x) - bound);
        // A length that varies is no help at its least: that would ask for a negative index.
        let is_length =
            way == 1 && matches!(atom, Atom::Read(..)) && rest.terms().all(|(_, c)| c < 0);
        if reach != Reach::Proof && (is_length || bound.unsigned_abs() > SMALL_RANGE) {
            return self.proves_cheaply(&rest).then_some(Proof::ALWAYS).ok_or(obstacle);
        }
        // That a count or an unsigned number may be 0 is no far-fetched bound.
        match self.step(rest, reach, depth) {
            answer if bound == 0 && way == 1 => answer,
            answer => answer.map(|proof| Proof { hopeful: true, ..proof }).or(Err(obstacle)),
        }
    }
}
