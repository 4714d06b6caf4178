//! From a condition in the IR to the inequalities that make it hold.

use super::solve::Answer;
use super::{Atom, Guard, Obstacle, Poly, Proof, Reach, Solver};
use crate::analysis::conditions::{CheckedArithmetic, Condition};
use crate::llvm::{Opcode, Predicate, Sign, Value};

impl Solver<'_, '_> {
    /// Finds a guard under which one part of a condition holds whenever the block runs.
    pub fn establish(&mut self, part: Condition, reach: Reach) -> Answer {
        if let Some(bit) = part.value.as_int() {
            return if (bit != 0) == part.is {
                Ok(Proof::ALWAYS)
            } else {
                Err(Obstacle::NeverTrue)
            };
        }
        // A freeze that nothing else sees may as well turn poison into the wanted outcome.
        if part.value.is(Opcode::Freeze)
            && part.value.has_one_use()
            && !self.is_invariant(part, reach)
        {
            let parts = Condition { value: part.value.operand(0), is: part.is }.parts();
            return parts
                .iter()
                .try_fold(Proof::ALWAYS, |proof, &p| Ok(proof.and(self.simple(p, reach)?)));
        }
        // One of several conditions has to hold.
        let options = part.negated().parts();
        if options.len() > 1 && !self.is_invariant(part, reach) {
            let answers: Vec<_> = options.iter().map(|o| self.simple(o.negated(), reach)).collect();
            return self.best(answers);
        }
        self.simple(part, reach)
    }

    fn is_invariant(&mut self, part: Condition, reach: Reach) -> bool {
        match reach {
            Reach::Proof => false,
            Reach::Loop(l) | Reach::Iteration(l) => self.model.is_invariant_value(part.value, l),
        }
    }

    fn simple(&mut self, part: Condition, reach: Reach) -> Answer {
        if self.is_invariant(part, reach) {
            return Ok(Proof::firm(Guard::Holds(part)));
        }
        if let Some(test) = part.inequality() {
            let room = self.model.difference(test.lesser, test.greater, test.sign) - test.gap;
            return self.solve(&room, reach);
        }
        if let Some(checked) = CheckedArithmetic::behind(part.value, 1).filter(|_| !part.is) {
            let goals = self.model.no_overflow(checked);
            return self.each(&goals, reach);
        }
        match part.comparison() {
            Some((Predicate::NotEqual, a, b)) => self.apart(a, b, reach),
            Some((_, a, b)) => {
                let difference = self.model.difference(a, b, Sign::Unsigned);
                self.each(&[-&difference, difference], reach)
            }
            None => Err(Obstacle::Unbounded(part.value)),
        }
    }

    fn each(&mut self, goals: &[Poly], reach: Reach) -> Answer {
        goals.iter().try_fold(Proof::ALWAYS, |proof, goal| Ok(proof.and(self.solve(goal, reach)?)))
    }

    /// `a != b`, as `a < b` or as `a > b`. A counter is normally on its way towards the value that
    /// it must not reach, and LLVM turns `i < n` into such a test.
    fn apart(&mut self, a: Value, b: Value, reach: Reach) -> Answer {
        let ([approaching, leaving], is_counter) = self.sides_of(a, b);
        let first = self.solve(&approaching, reach);
        if first.as_ref().is_ok_and(|proof| proof.guard.is_true()) {
            return first;
        }
        let second =
            self.solve(&leaving, if first.is_ok() && is_counter { Reach::Proof } else { reach });
        self.best([first, second])
    }

    /// `a != b`, for a counter that starts at the value that it is compared with.
    pub fn moving_apart(&mut self, a: Value, b: Value, reach: Reach) -> Answer {
        let ([_, leaving], _) = self.sides_of(a, b);
        self.solve(&leaving, reach)
    }

    /// Two goals that each make `a` and `b` differ, and whether one of them is a counter. If so,
    /// the first goal holds while they approach each other, and the second once they have crossed.
    fn sides_of(&mut self, a: Value, b: Value) -> ([Poly; 2], bool) {
        let model = &mut *self.model;
        let residue = model.residue(b) - model.residue(a);
        let (residue, _) = model.unwrap(&residue, model.scope);
        let counts = |&atom: &_| matches!(model.atom(atom), Atom::Iteration(_) | Atom::Travel(..));
        let counter = residue.atoms().filter(counts).max_by_key(|&k| model.atom_level(k));
        let heading = |k| if model.atom_interval(k).high <= 0 { -1 } else { 1 };
        let slope = counter.and_then(|k| Some(heading(k) * residue.split(k).0.as_constant()?));
        let widens = slope.is_some_and(|slope| slope > 0);

        let [signed, unsigned] = Sign::BOTH.map(|sign| model.difference(a, b, sign));
        let wraps = |poly: &Poly| !model.unwrap(poly, model.scope).1.is_empty();
        let falls_below_zero = widens && b.as_int().is_some_and(|b| b < 0);
        let use_signed = falls_below_zero || wraps(&unsigned) && !wraps(&signed);
        let difference = if use_signed { signed } else { unsigned };
        let [below, above] = [&difference - 1, -difference - 1];
        (if widens { [above, below] } else { [below, above] }, slope.is_some())
    }
}
