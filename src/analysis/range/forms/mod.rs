//! From an instruction to a polynomial, which is right unless the instruction's result is poison.
//!
//! A value has a *residue*, a polynomial that it is congruent to modulo `2^width`, whatever wraps.
//! It also has a signed and an unsigned *reading*, which are exact. Where flags or intervals show
//! that nothing wraps, a reading is a polynomial in the operands. Otherwise it is an atom, with a
//! promise that remembers the residue, and the solver proves or guards "no wrap" when it needs to.
//!
//! A form follows only operands whose poison would spread to the value. The exception is a
//! variable's step, which may be poison until it is first added: see `recurrence`.

mod conditions;
mod intervals;
mod nonlinear;
mod promises;
mod recurrence;
mod signs;

pub use signs::{natural_sign, variable_sign};

use super::levels::Levels;
use super::poison::Poison;
use super::{Context, Leaf, Terms};
use crate::analysis::conditions::CheckedArithmetic;
use crate::analysis::flow::LoopId;
use crate::arith::{Atom, AtomId, Interval, Known, Poly, Premises, Sign};
use crate::llvm::{Flag, Map, Opcode, Value};
use promises::Promises;
use std::rc::Rc;

/// How far the description of a value follows its operands.
const DEEPEST: u32 = 40;

pub struct Forms<'a> {
    context: Context<'a>,
    pub scope: Option<LoopId>,
    pub terms: Terms,
    pub levels: Levels<'a>,
    pub promises: Promises,
    poison: Rc<Poison<'a>>,
    readings: Map<(Value, Sign), Poly>,
    residues: Map<Value, Poly>,
    /// How deep the description of a value has recursed.
    depth: u32,
}

impl<'a> Forms<'a> {
    pub fn new(context: Context<'a>, scope: Option<LoopId>, poison: Rc<Poison<'a>>) -> Self {
        let (terms, promises, readings, residues) = Default::default();
        let levels = Levels::new(context.flow, scope);
        Forms { context, scope, terms, levels, promises, poison, readings, residues, depth: 0 }
    }

    pub fn width(&self, value: Value) -> Option<u32> {
        self.context
            .function
            .width(value.ty())
            .filter(|&width| width <= 64 && !value.is_swift_error())
    }

    pub fn iteration(&mut self, l: LoopId) -> AtomId {
        let level = self.context.flow[l].depth;
        self.terms.intern(Leaf::Iteration(l), |symbols| symbols.iteration(level))
    }

    /// The atom for a reading of a value that has a width.
    fn atom(&mut self, value: Value, sign: Sign) -> AtomId {
        let value = self.levels.first_equal(value).unwrap_or(value);
        let (width, level) = (self.width(value).expect("it has one"), self.levels.of(value));
        self.terms.intern(Leaf::Read(value, sign), |symbols| symbols.leaf(width, sign, level))
    }

    fn sign_of(&self, value: Value) -> Sign {
        natural_sign(self.levels.first_equal(value).unwrap_or(value))
    }

    /// The description that is right even if the value is poison.
    pub fn opaque(&mut self, value: Value, sign: Option<Sign>) -> Poly {
        match self.width(value) {
            Some(_) => self.atom(value, sign.unwrap_or_else(|| self.sign_of(value))).into(),
            None => Poly::unknown(),
        }
    }

    pub fn reading(&mut self, value: Value, sign: Sign) -> Poly {
        let Some(width) = self.width(value) else { return Poly::unknown() };
        let constant = if sign == Sign::Signed { value.as_int() } else { value.as_unsigned() };
        let address = || {
            value.as_address(width).filter(|&at| sign == Sign::Unsigned || at >> (width - 1) == 0)
        };
        if let Some(constant) = constant.or_else(address) {
            return constant.into();
        }
        if let Some(known) = self.readings.get(&(value, sign)) {
            return known.clone();
        }
        let exact = self.deeper(|forms| forms.exact(value, sign)).filter(Poly::is_known);
        let reading = exact.unwrap_or_else(|| {
            let (residue, range) = (self.residue(value), Interval::of_type(width, sign));
            if range.contains(self.interval(&residue, value)) {
                return residue;
            }
            self.read(value, sign, |_| Known::wrapping(residue, Some(range)))
        });
        self.readings.entry((value, sign)).or_insert(reading).clone()
    }

    pub fn residue(&mut self, value: Value) -> Poly {
        let Some(width) = self.width(value) else { return Poly::unknown() };
        if let Some(constant) = value.as_int().or_else(|| value.as_address(width)) {
            return constant.into();
        }
        if let Some(known) = self.residues.get(&value) {
            return known.clone();
        }
        let is_steady = self.levels.first_equal(value).is_some();
        let describe = |forms: &mut Self| {
            (!is_steady).then_some(())?;
            forms.congruent(value, width).or_else(|| forms.nonlinear(value, width))
        };
        let residue = self.deeper(describe).filter(Poly::is_known).unwrap_or_else(|| {
            let sign = self.sign_of(value);
            let cases = self.deeper(|forms| forms.cases(value, sign).filter(|_| !is_steady));
            self.read(value, sign, |_| Known {
                cases: cases.unwrap_or_default(),
                ..Known::default()
            })
        });
        self.residues.entry(value).or_insert(residue).clone()
    }

    /// The reading under `sign`, or without one the residue.
    pub fn describe(&mut self, value: Value, sign: Option<Sign>) -> Poly {
        match sign {
            Some(sign) => self.reading(value, sign),
            None => self.residue(value),
        }
    }

    /// `greater - lesser`, both read as `sign` says.
    pub fn difference(&mut self, lesser: Value, greater: Value, sign: Sign) -> Poly {
        self.reading(greater, sign) - self.reading(lesser, sign)
    }

    fn deeper<T>(&mut self, describe: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.depth >= DEEPEST {
            return None;
        }
        self.depth += 1;
        let found = describe(self);
        self.depth -= 1;
        found
    }

    /// The values of a polynomial where `witness` is not poison.
    fn interval(&self, poly: &Poly, witness: Value) -> Interval {
        let symbols = &self.terms.symbols;
        if poly.atoms().any(|atom| *symbols.atom(atom) == Atom::Iteration) {
            return symbols.interval(poly);
        }
        let is_spread = |value| value == witness || self.poison.cone(witness).contains(&value);
        let known = &|atom| self.promises.kept(atom, is_spread);
        Premises { symbols, facts: &[], bits: &[], known }.interval(poly)
    }

    /// The atom for a reading of `value`. `describe` says what it promises beyond its interval.
    fn read(&mut self, value: Value, sign: Sign, describe: impl FnOnce(&Poly) -> Known) -> Poly {
        let atom = self.atom(value, sign);
        if self.promises.kept(atom, |witness| witness == value).is_none() {
            let interval = self.known_interval(value, sign);
            self.promises.add(atom, value, Known { interval, ..describe(&atom.into()) });
        }
        atom.into()
    }

    /// The reading, where the instruction's kind or flags rule out a wrap.
    fn exact(&mut self, value: Value, sign: Sign) -> Option<Poly> {
        let first = || value.operand(0);
        let flagged = value.has(sign.no_wrap());
        match value.opcode()? {
            Opcode::ZExt if value.has(Flag::NonNegative) => {
                // Both readings of the operand are right. Take the one with more structure.
                let [signed, unsigned] = Sign::BOTH.map(|sign| self.reading(first(), sign));
                let wraps =
                    |atom| self.promises.kept(atom, |_| true).is_some_and(|k| k.wraps.is_some());
                let is_opaque = |poly: &Poly| poly.atoms().any(wraps);
                Some(if is_opaque(&unsigned) && !is_opaque(&signed) { signed } else { unsigned })
            }
            Opcode::ZExt => Some(self.reading(first(), Sign::Unsigned)),
            Opcode::SExt if sign == Sign::Signed => Some(self.reading(first(), sign)),
            Opcode::Trunc if flagged => Some(self.reading(first(), sign)),
            Opcode::PtrToInt if self.width(first()) == self.width(value) => {
                Some(self.reading(first(), sign))
            }
            Opcode::GetElementPtr if sign == Sign::Unsigned && value.has(Flag::InBounds) => {
                Some(self.reading(first(), sign) + self.gep_offset(value, true))
            }
            Opcode::Phi if self.is_in_scope(value) => self.recurrence(value, Some(sign)),
            Opcode::Phi => None,
            _ if flagged || value.has(Flag::Disjoint) => {
                self.arithmetic(value, &mut |forms, operand| forms.reading(operand, sign))
            }
            _ => None,
        }
    }

    /// The residue of an instruction that is arithmetic modulo `2^width`.
    fn congruent(&mut self, value: Value, width: u32) -> Option<Poly> {
        let first = || value.operand(0);
        let poly = match value.opcode()? {
            Opcode::ZExt => return self.exact(value, Sign::Unsigned),
            Opcode::SExt => return self.exact(value, Sign::Signed),
            Opcode::Trunc => self.residue(first()),
            Opcode::PtrToInt if self.width(first())? >= width => self.residue(first()),
            Opcode::GetElementPtr => self.residue(first()) + self.gep_offset(value, false),
            Opcode::Xor if value.operand(1).as_int() == Some(-1) => -self.residue(first()) - 1,
            Opcode::Phi if self.is_in_scope(value) => self.recurrence(value, None)?,
            Opcode::Phi => return self.outer_variable(value, width),
            _ => self.arithmetic(value, &mut Self::residue)?,
        };
        Some(poly.modulo(width)).filter(Poly::is_known)
    }

    /// An addition, subtraction, multiplication or left shift over true integers.
    fn arithmetic(
        &mut self,
        value: Value,
        describe: &mut dyn FnMut(&mut Self, Value) -> Poly,
    ) -> Option<Poly> {
        let (opcode, [a, b]) = match (CheckedArithmetic::behind(value, 0), value.opcode()?) {
            (Some(checked), _) => (checked.opcode, checked.operands),
            (_, Opcode::Or) if value.has(Flag::Disjoint) => {
                (Opcode::Add, [value.operand(0), value.operand(1)])
            }
            (_, opcode @ (Opcode::Add | Opcode::Sub | Opcode::Mul | Opcode::Shl)) => {
                (opcode, [value.operand(0), value.operand(1)])
            }
            _ => return None,
        };
        let a = describe(self, a);
        Some(match opcode {
            Opcode::Add => a + describe(self, b),
            Opcode::Sub => a - describe(self, b),
            Opcode::Mul => a * describe(self, b),
            _ => {
                let amount = self.reading(b, Sign::Unsigned);
                a * self.terms.symbols.power(amount)
            }
        })
    }

    /// The bytes that a GEP adds: exactly if it is `inbounds` and `exact` is asked, else a residue.
    fn gep_offset(&mut self, gep: Value, exact: bool) -> Poly {
        let (Some((constant, indices)), Some(width)) =
            (self.context.function.gep_offset(gep), self.width(gep))
        else {
            return Poly::unknown();
        };
        if gep.operands().any(|operand| self.width(operand).is_none_or(|other| other > width)) {
            return Poly::unknown();
        }
        indices.into_iter().fold(constant.into(), |sum: Poly, (index, scale)| {
            let whole = !exact && self.width(index) == Some(width);
            sum + if whole { self.residue(index) } else { self.reading(index, Sign::Signed) }
                * scale
        })
    }

    fn is_in_scope(&self, value: Value) -> bool {
        self.scope.is_some_and(|scope| self.context.flow.defines(scope, value))
    }
}
