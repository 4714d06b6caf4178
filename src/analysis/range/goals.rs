//! From a condition in the IR to the inequalities that make it hold.

use super::Place;
use crate::analysis::conditions::{CheckedArithmetic, Condition};
use crate::arith::{Answer, Atom, Guard, Obstacle, Poly, Proof, Reach, Sign};
use crate::llvm::{Opcode, Predicate, Value};

impl Place<'_, '_> {
    /// Finds a guard under which one part of a condition holds here, unless it is poison. That is
    /// enough for a part that is about to be branched on.
    pub fn establish(&mut self, part: Condition, reach: Reach) -> Answer {
        if let Some(bit) = part.value.as_int() {
            return ((bit != 0) == part.is).then_some(Proof::ALWAYS).ok_or(Obstacle::NeverTrue);
        } else if self.is_invariant(part, reach) {
            return self.simple(part, reach);
        }
        // A freeze is no more than a copy of what is not poison. Otherwise it is a value of its own.
        if part.value.is(Opcode::Freeze) && self.is_defined(part.value.operand(0)) {
            let whole = part.value.operand(0);
            let parts = Condition { value: whole, is: part.is }.parts();
            let and = |proof: Proof, &part| Ok(proof.and(self.inside(part, whole, reach)?));
            return parts.iter().try_fold(Proof::ALWAYS, and);
        }
        // One of several conditions has to hold.
        let options = part.negated().parts();
        if options.len() > 1 {
            let answers: Vec<_> =
                options.iter().map(|o| self.inside(o.negated(), part.value, reach)).collect();
            return self.best(answers);
        }
        self.by_invariant(part, reach).unwrap_or_else(|| self.simple(part, reach))
    }

    /// An `xor` or a select with an invariant, as one option for each value of that.
    fn by_invariant(&mut self, part: Condition, reach: Reach) -> Option<Answer> {
        let operand = |n, is| Condition { value: part.value.operand(n), is };
        let mut is_fixed = |n| self.is_invariant(operand(n, true), reach);
        let options = match part.value.opcode()? {
            Opcode::Xor => {
                let n = (0..2).find(|&n| is_fixed(n))?;
                [true, false].map(|is| [operand(n, is), operand(1 - n, is != part.is)])
            }
            Opcode::Select if is_fixed(0) => {
                [(true, 1), (false, 2)].map(|(is, arm)| [operand(0, is), operand(arm, part.is)])
            }
            _ => return None,
        };
        let answers = options.map(|both| {
            let and = |proof: Proof, inner| Ok(proof.and(self.inside(inner, part.value, reach)?));
            both.into_iter().flat_map(Condition::parts).try_fold(Proof::ALWAYS, and)
        });
        Some(self.best(answers))
    }

    /// A condition inside another, which is not poison. It may be poison itself where a select
    /// passes it over, so the facts behind it need not hold at this place, and are not cited.
    fn inside(&mut self, part: Condition, whole: Value, reach: Reach) -> Answer {
        let mut proof = self.simple(part, reach)?;
        let is_defined = |place: &mut Self| place.is_defined(part.value);
        if !proof.used.is_empty() && !self.supposing(whole, is_defined) {
            proof.used.clear();
        }
        Ok(proof)
    }

    fn best(&self, answers: impl IntoIterator<Item = Answer>) -> Answer {
        Proof::best(answers, &|atom| self.interval(&atom.into()))
    }

    fn is_invariant(&mut self, part: Condition, reach: Reach) -> bool {
        let level = match reach {
            Reach::Proof => return false,
            Reach::Invariants(level) => level,
            Reach::Iteration(k) => self.model.symbols().level(k),
        };
        self.model.forms.levels.of(part.value) < level
    }

    fn simple(&mut self, part: Condition, reach: Reach) -> Answer {
        if self.is_invariant(part, reach) {
            return Ok(Proof::firm(Guard::Holds(self.model.forms.bit(part))));
        }
        self.supposing(part.value, |place| {
            if let Some(test) = part.inequality() {
                let room = place.difference(test.lesser, test.greater, test.sign) - test.gap;
                return place.solve(&room, reach);
            }
            if let Some(checked) = CheckedArithmetic::behind(part.value, 1).filter(|_| !part.is) {
                let goals = place.model.forms.no_overflow(checked);
                return place.each(&goals, reach);
            }
            match part.comparison() {
                Some((Predicate::NotEqual, a, b)) => place.apart(a, b, reach),
                Some((_, a, b)) => {
                    let difference = place.difference(a, b, Sign::Unsigned);
                    place.each(&[-&difference, difference], reach)
                }
                None => Err(Obstacle::Unbounded(place.model.forms.bit(part).atom)),
            }
        })
    }

    fn each(&mut self, goals: &[Poly], reach: Reach) -> Answer {
        goals.iter().try_fold(Proof::ALWAYS, |proof, goal| Ok(proof.and(self.solve(goal, reach)?)))
    }

    /// `a != b`, as `a < b` or as `a > b`. A counter is often on its way towards the value that it
    /// must not reach, as LLVM turns `i < n` into such a test. But it may start on either side.
    fn apart(&mut self, a: Value, b: Value, reach: Reach) -> Answer {
        let ([approaching, leaving], slope) = self.sides_of(a, b);
        let first = self.solve(&approaching, reach);
        if first.as_ref().is_ok_and(|proof| proof.guard.is_true()) {
            return first;
        }
        let starts_on = |place: &mut Self, side| place.proves(&(place.start_and_rest(side).0 + 1));
        let is_counter = slope.is_some() && reach != Reach::Proof;
        if is_counter && first.is_ok() && starts_on(self, &approaching) {
            return self.solve(&leaving, Reach::Proof).or(first);
        }
        let second = self.solve(&leaving, reach);
        let is_settled =
            second.as_ref().is_ok_and(|proof| proof.guard.is_true() || starts_on(self, &leaving));
        match slope.filter(|_| is_counter && !is_settled) {
            // That it has passed the value already is too seldom true to be the whole guard.
            Some(slope) => self
                .short_of(a, b, slope, reach)
                .or_else(|_| first.and_then(|first| self.best([Ok(first), second]))),
            None => self.best([first, second]),
        }
    }

    /// `a != b` from either side. Let `b - a` be `start - gain` modulo `2^width`. If `gain` is at
    /// least 0 and less than `start mod 2^width`, that is not 0.
    fn short_of(&mut self, a: Value, b: Value, slope: i128, reach: Reach) -> Answer {
        let width = self.model.width(a).ok_or(Obstacle::TooComplex)?;
        let difference = (self.residue(b) - self.residue(a)) * -slope.signum();
        let (start, rest, mut goals) = self.start_and_rest(&difference);
        let distance = self.model.symbols_mut().wrapped(start.modulo(width), width);
        goals.extend([-&rest, distance + rest - 1]);
        self.each(&goals, reach)
    }

    /// The terms that are invariant in the scope and the others, which add up to `poly` provided
    /// that no polynomial in the list is negative.
    fn start_and_rest(&self, poly: &Poly) -> (Poly, Poly, Vec<Poly>) {
        let (symbols, level) = (self.model.symbols(), self.model.forms.levels.of_scope());
        let (poly, needs) = self.with_premises(&[], |premises| premises.unwrap(poly, level));
        let start = poly.filter(|monomial, _| monomial.atoms().all(|a| symbols.level(a) < level));
        (start.clone(), poly - start, needs)
    }

    /// `a != b`, for a counter that starts at the value that it is compared with.
    pub fn moving_apart(&mut self, a: Value, b: Value, reach: Reach) -> Answer {
        let ([_, leaving], _) = self.sides_of(a, b);
        self.solve(&leaving, reach)
    }

    /// Two goals that each make `a` and `b` differ, and the slope of `b - a` if one is a counter. If so,
    /// the first goal holds while they approach each other, and the second once they have crossed.
    fn sides_of(&mut self, a: Value, b: Value) -> ([Poly; 2], Option<i128>) {
        let residue = self.residue(b) - self.residue(a);
        let [signed, unsigned] = Sign::BOTH.map(|sign| self.difference(a, b, sign));
        let (symbols, level) = (self.model.symbols(), self.model.forms.levels.of_scope());
        let unwrap = |poly| self.with_premises(&[], |premises| premises.unwrap(poly, level));

        let (residue, _) = unwrap(&residue);
        let counts = |&atom: &_| matches!(symbols.atom(atom), Atom::Iteration | Atom::Travel);
        let counter = residue.atoms().filter(counts).max_by_key(|&k| symbols.level(k));
        let heading = |k| if self.interval(&Poly::from(k)).high <= 0 { -1 } else { 1 };
        let slope = counter.and_then(|k| Some(heading(k) * residue.split(k).0.as_constant()?));
        let widens = slope.is_some_and(|slope| slope > 0);

        let wraps = |poly| !unwrap(poly).1.is_empty();
        let falls_below_zero = widens && b.as_int().is_some_and(|b| b < 0);
        let use_signed = falls_below_zero || wraps(&unsigned) && !wraps(&signed);
        let difference = if use_signed { &signed } else { &unsigned };
        let [below, above] = [difference - 1, -difference - 1];
        (if widens { [above, below] } else { [below, above] }, slope.filter(|&slope| slope != 0))
    }
}
