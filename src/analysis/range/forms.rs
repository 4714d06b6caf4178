//! From an instruction to a polynomial.
//!
//! A value has a *residue*, a polynomial that it is congruent to modulo `2^width`, whatever wraps.
//! It also has a signed and an unsigned *reading*, which are exact. Where flags or intervals show
//! that nothing wraps, a reading is a polynomial in the operands. Otherwise it is an atom that
//! remembers the residue, and the solver proves or guards "no wrap" when it needs to.

use super::atoms::Meaning;
use super::{Atom, Interval, Level, Model, Poly, Solver};
use crate::analysis::conditions::CheckedArithmetic;
use crate::analysis::flow::LoopId;
use crate::llvm::{Block, Flag, Opcode, Predicate, Sign, Value};

/// How far the description of a value follows its operands.
const DEEPEST: u32 = 40;

impl Model<'_> {
    /// The width of a value that the model can describe: an integer or address of up to 64 bits.
    pub fn width(&self, value: Value) -> Option<u32> {
        self.context.function.width(value.ty()).filter(|&width| width <= 64)
    }

    /// The value, with its bits read as `sign` says. Unknown for a type that has no
    /// [`Model::width`].
    pub fn reading(&mut self, value: Value, sign: Sign) -> Poly {
        let Some(width) = self.width(value) else { return Poly::unknown() };
        let value = self.steady_loads.get(&value).copied().unwrap_or(value);
        let constant = if sign == Sign::Signed { value.as_int() } else { value.as_unsigned() };
        if let Some(constant) = constant {
            return constant.into();
        }
        if let Some(known) = self.readings.get(&(value, sign)) {
            return known.clone();
        }
        let reading = self.deeper(|model| model.exact(value, sign)).unwrap_or_else(|| {
            let (residue, range) = (self.residue(value), Interval::of_type(width, sign));
            if range.contains(self.interval(&residue)) {
                return residue;
            }
            self.read(value, sign, |_| Meaning::wrapping(residue, Some(range)))
        });
        self.readings.entry((value, sign)).or_insert(reading).clone()
    }

    /// A polynomial that the value is congruent to, modulo `2^width`.
    pub fn residue(&mut self, value: Value) -> Poly {
        let Some(width) = self.width(value) else { return Poly::unknown() };
        let value = self.steady_loads.get(&value).copied().unwrap_or(value);
        if let Some(constant) = value.as_int() {
            return constant.into();
        }
        if let Some(known) = self.residues.get(&value) {
            return known.clone();
        }
        let residue = self
            .deeper(|model| model.congruent(value, width).or_else(|| model.nonlinear(value, width)))
            .unwrap_or_else(|| self.read(value, self.natural_sign(value), |_| Meaning::default()));
        self.residues.entry(value).or_insert(residue).clone()
    }

    /// The reading under `sign`, or without one the residue.
    pub fn describe(&mut self, value: Value, sign: Option<Sign>) -> Poly {
        match sign {
            Some(sign) => self.reading(value, sign),
            None => self.residue(value),
        }
    }

    fn deeper(&mut self, describe: impl FnOnce(&mut Self) -> Option<Poly>) -> Option<Poly> {
        if self.depth >= DEEPEST {
            return None;
        }
        self.depth += 1;
        let poly = describe(self).filter(Poly::is_known);
        self.depth -= 1;
        poly
    }

    /// The atom for a reading of `value`.
    pub(super) fn read(
        &mut self,
        value: Value,
        sign: Sign,
        describe: impl FnOnce(&Poly) -> Meaning,
    ) -> Poly {
        let (interval, level) = (self.known_interval(value, sign), self.level(value));
        self.intern(Atom::Read(value, sign), interval, level, describe)
    }

    pub(super) fn known_interval(&self, value: Value, sign: Sign) -> Interval {
        let width = self.width(value).expect("only described values have intervals");
        if value.ty().is_pointer() {
            return Interval::of_type(width, sign);
        }
        let (low, high) = self.context.function.known_range(value, sign);
        Interval::new(low, high)
    }

    /// How the program seems to think of a value. Either answer is sound, but a guard on an
    /// unsigned reading is false for a small negative number, and facts about the two do not meet.
    pub(super) fn natural_sign(&self, value: Value) -> Sign {
        let narrow = value.ty().int_width().is_none_or(|width| width < 32);
        self.sign_of_users(value).unwrap_or(if narrow { Sign::Unsigned } else { Sign::Signed })
    }

    pub(super) fn sign_of_users(&self, value: Value) -> Option<Sign> {
        const WITNESSES: usize = 12;
        if value.is_constant() || value.ty().is_pointer() {
            return None;
        }
        let opinion = |user: Value| match (user.as_comparison(), user.opcode()?) {
            (Some((Predicate::Ordered(sign, _), ..)), _) => Some(sign),
            (_, Opcode::SExt | Opcode::SDiv | Opcode::SRem) => Some(Sign::Signed),
            (_, Opcode::ZExt | Opcode::UDiv | Opcode::URem) => Some(Sign::Unsigned),
            _ => None,
        };
        let opinions = value.some_users(WITNESSES).into_iter().filter_map(opinion);
        opinions.min_by_key(|&sign| sign == Sign::Unsigned)
    }

    /// The reading, where the instruction's kind or flags rule out a wrap.
    fn exact(&mut self, value: Value, sign: Sign) -> Option<Poly> {
        let first = || value.operand(0);
        let flagged = value.has(sign.no_wrap());
        match value.opcode()? {
            Opcode::ZExt if value.has(Flag::NonNegative) => {
                // Both readings of the operand are right. Take the one with more structure.
                let [signed, unsigned] = Sign::BOTH.map(|sign| self.reading(first(), sign));
                let is_opaque = |poly: &Poly| poly.atoms().any(|a| self.meaning(a).wraps.is_some());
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
                self.arithmetic(value, &mut |model, operand| model.reading(operand, sign))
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
                a * self.power(amount)
            }
        })
    }

    /// The bytes that a GEP adds: exactly if it is `inbounds` and `exact` is asked, else a residue.
    pub fn gep_offset(&mut self, gep: Value, exact: bool) -> Poly {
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

    /// Replaces the atoms that vary in a loop and may wrap by what they are if they do not.
    /// Returns the result, and the polynomials that must then not be negative.
    pub fn unwrap(&self, poly: &Poly, within: Level) -> (Poly, Vec<Poly>) {
        const MOST_ROUNDS: usize = 8;
        let varies = |atom| within.is_some_and(|l| self.atom_varies_in(atom, l));
        let (mut poly, mut needs) = (poly.clone(), Vec::<Poly>::new());
        for _ in 0..MOST_ROUNDS {
            let wrapping = poly.atoms().filter(|&a| varies(a) && self.meaning(a).wraps.is_some());
            let Some(atom) = wrapping.max() else { break };
            let wrap = self.meaning(atom).wraps.clone().expect("filtered above");
            needs.iter_mut().for_each(|need| *need = need.substitute(atom, &wrap.value));
            let ends = [1, -1].into_iter().filter_map(|way| wrap.need(way));
            needs.extend(ends.filter(|end| self.interval(end).low < 0));
            poly = poly.substitute(atom, &wrap.value);
        }
        (poly, needs)
    }

    /// [`Model::unwrap`], if it can be proved that nothing wraps when `block` runs.
    pub fn without_wrap(&mut self, poly: &Poly, l: LoopId, block: Block) -> Option<Poly> {
        let (poly, needs) = self.unwrap(poly, Some(l));
        let holds = needs.is_empty() || {
            let mut solver = Solver::at(self, block);
            needs.iter().all(|need| solver.proves(need))
        };
        (holds && poly.is_known()).then_some(poly)
    }
}
