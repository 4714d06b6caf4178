//! Basic induction variables as polynomials.
//!
//! One that gains the same invariant on every path is `start + step * iteration`. Any other is
//! `start + travel`, where `least * iteration <= travel <= greatest * iteration`.

use super::atoms::Meaning;
use super::facts::{Fact, Use};
use super::{Atom, Interval, Model, Poly};
use crate::analysis::conditions::{self, Condition};
use crate::analysis::flow::Loop;
use crate::analysis::induction::{self, Link, Variable};
use crate::llvm::{Map, Opcode, Sign, Value};

/// A bound on a varying step that is larger than this is no basis for a guard.
const LARGEST_LIKELY_STEP: i128 = 64;

/// What a variable gains in one iteration: at least `least`, and at most `greatest`.
#[derive(Clone)]
pub struct Stepping {
    pub least: Poly,
    pub greatest: Poly,
}

impl Stepping {
    fn exactly(step: Poly) -> Stepping {
        Stepping { least: step.clone(), greatest: step }
    }

    /// The step of a linear variable.
    pub fn constant(&self) -> Option<&Poly> {
        (self.least == self.greatest && self.least.is_known()).then_some(&self.least)
    }
}

impl<'a> Model<'a> {
    /// The basic variable that `phi` is, and its loop.
    pub fn variable(&self, phi: Value) -> Option<(&'a Loop, Variable)> {
        let flow = self.context.flow;
        let l = &flow[flow.loop_of(phi.block()?)?];
        let variable = (l.header == phi.home() && phi.is(Opcode::Phi))
            .then(|| Variable::recognise(flow, l, phi))??;
        self.width(phi).map(|_| (l, variable))
    }

    /// The reading of a header phi under `sign`, if flags make it exact, or else its residue.
    pub(super) fn recurrence(&mut self, phi: Value, sign: Option<Sign>) -> Option<Poly> {
        let Some((l, variable)) = self.variable(phi) else { return self.lagging(phi, sign) };
        let start = match sign {
            Some(sign) if !variable.never_wraps(sign) => return None,
            Some(sign) => self.reading(variable.start, sign),
            None if variable.start.is_constant() => self.residue(variable.start),
            None => self.reading(variable.start, self.variable_sign(&variable)),
        };
        let (steps, k) = (self.stepping(l, &variable, sign), Poly::from(self.iteration(l.id)));
        if let Some(step) = steps.constant() {
            return Some(start + step * k);
        }
        let Stepping { least, greatest } = steps;
        if !least.is_known() || !greatest.is_known() {
            return None;
        }
        let [low, high] = [&least, &greatest].map(|step| self.interval(&(step * &k)));
        // Few loops take their extreme step every time, and none does if only a type bounds it.
        let usages = [&least, &greatest].map(|step| match step.as_constant() {
            Some(step) if step.abs() > LARGEST_LIKELY_STEP => Use::ProofsOnly,
            _ => Use::Hopeful,
        });
        let atom = Atom::Travel(phi, least.clone(), greatest.clone());
        let travel = self.intern(atom, Interval::new(low.low, high.high), Some(l.id), |travel| {
            let bounds = [travel - least * &k, greatest * &k - travel].into_iter().zip(usages);
            let facts = bounds.map(|(poly, usage)| Fact { usage, ..Fact::plain(poly) });
            Meaning { facts: facts.collect(), ..Meaning::default() }
        });
        Some(start + travel)
    }

    /// A header phi that holds what another variable, `a*k + b`, was in the iteration before. If it
    /// starts as `b - a`, it is `a*k + b - a` throughout.
    fn lagging(&mut self, phi: Value, sign: Option<Sign>) -> Option<Poly> {
        let flow = self.context.flow;
        let l = &flow[flow.loop_of(phi.block()?)?];
        let (preheader, latch) =
            l.ends().filter(|_| l.header == phi.home() && phi.is(Opcode::Phi))?;
        let (start, next) = (phi.incoming_from(preheader)?, phi.incoming_from(latch)?);
        // Look at the shape first, since describing `next` could lead back to this phi.
        let is_step = |v: &Value| {
            matches!(
                v.opcode(),
                Some(
                    Opcode::Trunc
                        | Opcode::ZExt
                        | Opcode::SExt
                        | Opcode::Add
                        | Opcode::GetElementPtr
                )
            ) && v.operands().skip(1).all(Value::is_constant)
        };
        let source = std::iter::successors(Some(next), |v| is_step(v).then(|| v.operand(0)))
            .take(4)
            .last()?;
        self.variable(source).filter(|(own, _)| own.id == l.id)?;

        let followed = self.describe(next, sign);
        let (step, _) = self.linear(&followed, l.id)?;
        let lagging = followed - step;
        let mut gap = lagging.split(self.iteration(l.id)).1 - self.describe(start, sign);
        if sign.is_none() {
            gap = gap.modulo(self.width(phi)?);
        }
        (gap == 0.into()).then_some(lagging)
    }

    /// Takes `load` to read a cursor in memory, which `first` would read before the scope. The
    /// cursor only rises: by at most `step` in an iteration, and by at most `ahead` before this
    /// load. `is_firm` says that it normally does rise that much. The caller has to make it so.
    pub fn assume_cursor(
        &mut self,
        load: Value,
        first: Value,
        [step, ahead]: [i128; 2],
        is_firm: bool,
    ) {
        let (Some(scope), Some(width)) = (self.scope, self.width(load)) else { return };
        let (range, outside) =
            (Interval::of_type(width, Sign::Unsigned), self.context.flow[scope].parent);
        let start = self.intern(Atom::Start(first), range, outside, |_| Meaning::default());
        let most = Poly::from(self.iteration(scope)) * step + ahead;
        let usage = if is_firm { Use::Firm } else { Use::Hopeful };
        let atom = Atom::Travel(load, 0.into(), step.into());
        let travel =
            self.intern(atom, Interval::new(0, i128::MAX), Some(scope), |travel| Meaning {
                facts: vec![Fact { usage, ..Fact::plain(most - travel) }],
                ..Meaning::default()
            });
        self.residues.insert(load, start + travel);
    }

    /// A variable of a loop around the scope: an atom, which knows its recurrence.
    pub(super) fn outer_variable(&mut self, phi: Value, width: u32) -> Option<Poly> {
        let sign =
            self.variable(phi).map_or(self.natural_sign(phi), |(_, v)| self.variable_sign(&v));
        let meaning = match self.recurrence(phi, Some(sign)) {
            Some(exact) => Meaning::wrapping(exact, None),
            None => {
                Meaning::wrapping(self.recurrence(phi, None)?, Some(Interval::of_type(width, sign)))
            }
        };
        Some(self.read(phi, sign, |_| meaning))
    }

    /// How the program seems to think of a variable: see [`Model::natural_sign`].
    pub fn variable_sign(&self, variable: &Variable) -> Sign {
        let flagged = [Sign::Unsigned, Sign::Signed].into_iter().find(|&s| variable.never_wraps(s));
        let compared = || self.sign_of_users(variable.next).or(self.sign_of_users(variable.phi));
        flagged.or_else(compared).unwrap_or_else(|| self.natural_sign(variable.start))
    }

    /// The steps of a variable: exact under a `sign` for which it never wraps, or else residues.
    pub fn stepping(&mut self, l: &Loop, variable: &Variable, sign: Option<Sign>) -> Stepping {
        let mut so_far = Map::from_iter([(variable.phi, Stepping::exactly(0.into()))]);
        for (&state, &link) in &variable.web {
            let mut sources = induction::sources(state, link).map(|s| so_far[&s].clone());
            let first = sources.next().expect("every state has a source");
            let steps = match link {
                Link::Add { amount, negated, .. } => {
                    let Stepping { least, greatest } = self.amount(l, amount, sign);
                    let (least, greatest) =
                        if negated { (-greatest, -least) } else { (least, greatest) };
                    Stepping { least: first.least + least, greatest: first.greatest + greatest }
                }
                Link::Offset { .. } => {
                    let Stepping { least, greatest } = self.offset(l, state, sign.is_some());
                    Stepping { least: first.least + least, greatest: first.greatest + greatest }
                }
                Link::Join | Link::Choice => sources.fold(first, |a, b| Stepping {
                    least: self.min(a.least, b.least),
                    greatest: self.max(a.greatest, b.greatest),
                }),
            };
            so_far.insert(state, steps);
        }
        so_far.remove(&variable.next).expect("the next value is a state")
    }

    fn amount(&mut self, l: &Loop, amount: Value, sign: Option<Sign>) -> Stepping {
        if self.is_invariant_value(amount, l.id) {
            return Stepping::exactly(self.describe(amount, sign));
        }
        if let Some(settled) = self.settled_amount(l, amount) {
            return Stepping::exactly(settled.into());
        }
        // A varying amount may depend on the variable, so it is not described, only bounded.
        let interval = self.known_interval(amount, sign.unwrap_or(Sign::Signed));
        Stepping { least: interval.low.into(), greatest: interval.high.into() }
    }

    /// The value of a widened truth value that the loop's own test decides, as in
    /// `i += (i < last)` in a loop that goes on only while `i < last`.
    pub fn settled_amount(&self, l: &Loop, amount: Value) -> Option<i128> {
        let (widened, one) =
            if amount.is(Opcode::SExt) { (amount.operand(0), -1) } else { (amount, 1) };
        let value = conditions::truth_value(widened)
            .filter(|&value| value != amount && (one == 1 || value == widened))?;
        let known = induction::on_back_edge(self.context.flow, l, |_| true);
        let holds = |is| Condition { value, is }.parts().iter().all(|part| known.contains(part));
        [true, false].into_iter().find(|&is| holds(is)).map(|is| one * i128::from(is))
    }

    fn offset(&mut self, l: &Loop, gep: Value, exact: bool) -> Stepping {
        if gep.operands().skip(1).all(|index| self.is_invariant_value(index, l.id)) {
            return Stepping::exactly(self.gep_offset(gep, exact));
        }
        let width = self.width(gep);
        let fits = |index: Value| self.width(index).is_some_and(|other| Some(other) <= width);
        let bytes = self.context.function.gep_offset(gep).filter(|_| gep.operands().all(fits));
        let bytes = bytes.map_or(Interval::EVERYTHING, |(constant, indices)| {
            indices.into_iter().fold(Interval::point(constant), |sum, (index, scale)| {
                sum + self.known_interval(index, Sign::Signed) * Interval::point(scale)
            })
        });
        Stepping { least: bytes.low.into(), greatest: bytes.high.into() }
    }
}
