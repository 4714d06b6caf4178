//! Basic induction variables as polynomials.
//!
//! One that gains the same invariant on every path is `start + step * iteration`. Any other is
//! `start + travel`, where `least * iteration <= travel <= greatest * iteration`.
//!
//! A step is first added when iteration 0 ends, and may be poison until then. Its form is right from
//! there on, and before that it is multiplied by 0. What its atoms promise is not taken for granted.

use super::{Forms, variable_sign};
use crate::analysis::flow::Loop;
use crate::analysis::induction::{self, Link, Variable};
use crate::analysis::range::Leaf;
use crate::arith::{Fact, Interval, Known, Origin, Poly, Sign};
use crate::llvm::{Map, Opcode, Value};

/// What a variable gains when the loop goes round: at least `least`, and at most `greatest`.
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

impl<'a> Forms<'a> {
    /// The basic variable that `phi` is, and its loop.
    pub fn variable(&self, phi: Value) -> Option<(&'a Loop, Variable)> {
        let flow = self.context.flow;
        let l = &flow[flow.loop_of(phi.block()?)?];
        let variable = (l.header == phi.parent() && phi.is(Opcode::Phi))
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
            None => self.reading(variable.start, variable_sign(&variable)),
        };
        let (steps, k) = (self.stepping(l, &variable, sign), Poly::from(self.iteration(l.id)));
        if let Some(step) = steps.constant() {
            return Some(start + step * k);
        }
        let Stepping { least, greatest } = steps;
        if !least.is_known() || !greatest.is_known() {
            return None;
        }
        let [low, high] = [&least, &greatest].map(|step| self.terms.symbols.interval(&(step * &k)));
        let width = self.width(phi)?;
        let is_small = |step| self.terms.symbols.interval(step).fits(width, Sign::Signed);
        let is_whole = phi.ty().is_int() || width == 64;
        let is_small = is_whole && is_small(&least) && is_small(&greatest);
        let leaf = Leaf::Travel { phi, sign, is_small };
        let travel = self.terms.intern(leaf, |symbols| symbols.travel(l.depth));
        let origin = |step: &Poly| Origin::Step { size: step.as_constant(), is_usual: false };
        let facts = vec![
            Fact::plain(-&least * &k + Poly::from(travel)).because(origin(&least)),
            Fact::plain(&greatest * &k - Poly::from(travel)).because(origin(&greatest)),
        ];
        let interval = Interval::new(low.low, high.high);
        self.promises.add(travel, phi, Known { interval, facts, ..Known::default() });
        Some(start + Poly::from(travel))
    }

    /// A header phi that holds what another variable, `a*k + b`, was in the iteration before. If it
    /// starts as `b - a`, it is `a*k + b - a` throughout.
    fn lagging(&mut self, phi: Value, sign: Option<Sign>) -> Option<Poly> {
        let flow = self.context.flow;
        let l = &flow[flow.loop_of(phi.block()?)?];
        let (preheader, latch) =
            l.ends().filter(|_| l.header == phi.parent() && phi.is(Opcode::Phi))?;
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
        let k = self.iteration(l.id);
        // Any other step could be poison while the phi is not, and is not multiplied by 0 here.
        let (step, _) = self.terms.symbols.linear(&followed, k)?;
        step.as_constant()?;
        let lagging = followed - step;
        let mut gap = lagging.split(k).1 - self.describe(start, sign);
        if sign.is_none() {
            gap = gap.modulo(self.width(phi)?);
        }
        (gap == 0.into()).then_some(lagging)
    }

    /// See [`Model::assume_cursor`](crate::analysis::range::Model::assume_cursor).
    pub fn assume_cursor(
        &mut self,
        load: Value,
        first: Value,
        [step, ahead]: [i128; 2],
        is_usual: bool,
    ) {
        let (Some(scope), Some(width)) = (self.scope, self.width(load)) else { return };
        let level = self.levels.of_scope();
        let start = self
            .terms
            .intern(Leaf::Start(first), |symbols| symbols.leaf(width, Sign::Unsigned, level - 1));
        let most = Poly::from(self.iteration(scope)) * step + ahead;
        let rise = self.terms.intern(Leaf::Rise { load, first }, |symbols| symbols.travel(level));
        let origin = Origin::Step { size: None, is_usual };
        let facts = vec![Fact::plain(most - Poly::from(rise)).because(origin)];
        let known = Known { interval: Interval::NATURAL, facts, ..Known::default() };
        self.promises.add(rise, load, known);
        self.residues.insert(load, Poly::from(start) + Poly::from(rise));
    }

    /// A variable of a loop around the scope: an atom, which knows its recurrence.
    pub(super) fn outer_variable(&mut self, phi: Value, width: u32) -> Option<Poly> {
        let sign = self.variable(phi).map_or(self.sign_of(phi), |(_, v)| variable_sign(&v));
        let known = match self.recurrence(phi, Some(sign)) {
            Some(exact) => Known::wrapping(exact, None),
            None => {
                Known::wrapping(self.recurrence(phi, None)?, Some(Interval::of_type(width, sign)))
            }
        };
        Some(self.read(phi, sign, |_| known))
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
                    least: self.terms.symbols.min(a.least, b.least),
                    greatest: self.terms.symbols.max(a.greatest, b.greatest),
                }),
            };
            so_far.insert(state, steps);
        }
        so_far.remove(&variable.next).expect("the next value is a state")
    }

    fn amount(&mut self, l: &Loop, amount: Value, sign: Option<Sign>) -> Stepping {
        if self.levels.is_invariant(amount, l.id) {
            return Stepping::exactly(self.describe(amount, sign));
        }
        if let Some(settled) = induction::settled_amount(self.context.flow, l, amount) {
            return Stepping::exactly(self.describe(amount.ty().constant(settled), sign));
        }
        // A varying amount may depend on the variable, so it is not described, only bounded.
        let interval = self.narrowest_interval(amount, sign.unwrap_or(Sign::Signed));
        Stepping { least: interval.low.into(), greatest: interval.high.into() }
    }

    fn offset(&mut self, l: &Loop, gep: Value, exact: bool) -> Stepping {
        if gep.operands().skip(1).all(|index| self.levels.is_invariant(index, l.id)) {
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
