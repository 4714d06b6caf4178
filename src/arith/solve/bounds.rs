//! Removing an atom by putting a bound in its place.

use super::{Answer, Extreme, Obstacle, Outlook, Proof, Reach, Solver};
use crate::arith::{Atom, AtomId, Fact, Interval, Origin, Poly};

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

impl Solver<'_> {
    /// The worst case is the least `x` for a positive slope, and the greatest for a negative one.
    /// If the slope's sign is unknown, both ends have to pass.
    pub(super) fn eliminate(&mut self, goal: &Poly, x: AtomId, reach: Reach, depth: u32) -> Answer {
        let slope = &goal.split(x).0;
        let [least, greatest] = [1, -1].map(|way| End { goal, slope, x, way, reach, depth });
        let by_bounds = if let Some(rises) = self.plainly(slope) {
            self.at_end(least).map(|proof| proof.and(rises))
        } else if let Some(falls) = self.plainly(&-slope) {
            self.at_end(greatest).map(|proof| proof.and(falls))
        } else {
            self.at_end(least).and_then(|low| Ok(low.and(self.at_end(greatest)?)))
        };
        let known = self.known(x).0;
        if is_proved(&by_bounds) || known.cases.is_empty() {
            return by_bounds;
        }
        let by_cases = self.each_case(goal, x, &known.cases, reach, depth);
        self.best([by_cases, by_bounds])
    }

    /// A proof that `poly` is not negative, if intervals or one fact give it.
    fn plainly(&self, poly: &Poly) -> Option<Proof> {
        match self.interval(poly).low {
            0.. => Some(self.citing_intervals(poly)),
            _ => self.by_one_fact(poly),
        }
    }

    /// Tries each bound in turn: the atom's own, the place's, and its interval.
    fn at_end(&mut self, end: End) -> Answer {
        let End { x, way, .. } = end;
        let (known, is_general) = self.known(x);
        // An atom that wraps is at most its residue unless that is too low, and the reverse.
        let wrap = known.wraps.as_ref().map(|wrap| wrap.fact(x, way));
        let own = wrap.iter().chain(&known.facts).map(|fact| (fact, is_general));

        let around = self.facts().filter(|(facts, _)| facts.iter().any(|f| f.poly.mentions(x)));
        let around: Vec<_> =
            around.map(|(facts, is_general)| (facts.clone(), is_general)).collect();
        let others = around.iter().flat_map(|(facts, general)| facts.iter().map(|f| (f, *general)));
        let mut others: Vec<_> = others.filter(|(fact, _)| self.may_use(fact, end)).collect();
        others.sort_by_key(|(fact, _)| fact.origin == Origin::Check);

        let mut answers = Vec::new();
        for (fact, is_general) in own.chain(others) {
            let answer = match self.fuel {
                0 => Some(Err(Obstacle::TooComplex)),
                _ => self.by_fact(fact, end),
            };
            match answer.map(|answer| Ok(self.citing(fact, is_general).and(answer?))) {
                Some(answer) if is_proved(&answer) => return answer,
                answer => answers.extend(answer),
            }
        }
        answers.push(self.by_interval(end));
        self.best(answers)
    }

    /// Whether a fact of the place could lead anywhere from here.
    fn may_use(&self, fact: &Fact, end: End) -> bool {
        let (symbols, level) = (self.premises.symbols, self.premises.symbols.level(end.x));
        // An invariant bound may be needed twice, as in `(low + high) / 2` under `low < high <= n`.
        let is_bound = || {
            !matches!(fact.origin, Origin::Check | Origin::ExitTest)
                && fact.poly.atoms().all(|atom| atom == end.x || symbols.level(atom) < level)
        };
        let uses = || self.open_facts.iter().filter(|&&open| std::ptr::eq(open, fact)).count();
        fact.poly.mentions(end.x)
            && (uses() == 0 || uses() == 1 && is_bound())
            // A bound in terms of an inner loop leads away from the invariants.
            && symbols.poly_level(&fact.poly) <= level
    }

    /// With `fact = c*x + q`, where `c` has the sign of `way`: `|c|*goal - way*slope*fact` is
    /// `|c|` times the goal at the bound that the fact gives. The goal is an integer, so it is
    /// enough for that to exceed `-|c|`. `None` if the fact gives no such bound, or is unsuitable.
    fn by_fact(&mut self, fact: &Fact, end: End) -> Option<Answer> {
        let End { goal, slope, x, way, reach, depth } = end;
        let level = |atom| self.premises.symbols.level(atom);
        let room = goal.constant_term();
        let outlook = match reach {
            Reach::Proof => Outlook::Firm,
            Reach::Invariants(_) => self.advice.on_fact(fact.origin, false, room)?,
            Reach::Iteration(k) => self.advice.on_fact(fact.origin, level(k) == level(x), room)?,
        };
        let size = fact.poly.split(x).0 * way;
        if size.terms().next_back()?.1 < 0 || size.mentions(x) {
            return None;
        }
        let rest = match (slope * way).ratio_to(&size) {
            Some(ratio) => goal - &fact.poly * ratio,
            None => &size * goal - slope * &fact.poly * way + &size - 1,
        };
        let start = Proof { hopeful: outlook == Outlook::Hopeful, ..Proof::ALWAYS };
        let mut goals = [rest, size - 1].into_iter().chain(fact.needs.iter().cloned());
        self.open_facts.push(fact);
        let answer =
            goals.try_fold(start, |proof, goal| Ok(proof.and(self.step(goal, reach, depth)?)));
        self.open_facts.pop();
        Some(answer)
    }

    fn by_interval(&mut self, End { goal, slope, x, way, reach, depth }: End) -> Answer {
        let (atom, interval) = (self.premises.symbols.atom(x), self.of_atom(x));
        let obstacle = match atom {
            Atom::Leaf | Atom::Travel => Obstacle::Unbounded(x),
            Atom::Iteration => Obstacle::NoTripCount,
            _ => Obstacle::TooComplex,
        };
        let bound = if way == 1 { interval.low } else { interval.high };
        let rest = goal - slope * (Poly::from(x) - bound);
        let is_only_positive_term = *atom == Atom::Leaf && rest.terms().all(|(_, c)| c < 0);
        let term = self.interval(slope) * Interval::point(bound);
        let outlook = self.advice.on_extreme(Extreme {
            bound,
            is_least: way == 1,
            is_only_positive_term,
            swing: term.high.max(term.low.saturating_neg()),
            room: goal.constant_term(),
            is_fraction: slope.as_constant().is_none()
                && goal.without_constant().terms().any(|(_, c)| c >= bound),
        });
        let proof = match outlook {
            None if reach != Reach::Proof => self.prove_cheaply(&rest).ok_or(obstacle),
            Some(Outlook::Firm) => self.step(rest, reach, depth),
            _ => {
                let answer = self.step(rest, reach, depth).or(Err(obstacle));
                answer.map(|proof| Proof { hopeful: true, ..proof })
            }
        };
        Ok(proof?.and(self.citing_intervals(&x.into())))
    }
}
