//! Derived induction variables: the values `a*i + b` of a loop, with `a` and `b` invariant.

use super::flow::Loop;
use super::induction::Variable;
use super::range::{Leaf, Model, Place};
use crate::arith::{AtomId, Poly};
use crate::llvm::{Map, Opcode, Sign, Trait, Value};

/// What a derived variable is a multiple of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Basis {
    /// The iteration, counted from 0. All linear basic variables come down to it.
    Iteration,
    /// A state of a basic variable whose step varies. `sign` says how the state is widened, and is
    /// given only if the variable never wraps under it.
    State { family: usize, state: Value, sign: Option<Sign> },
}

/// A value that is `curve * x^2 + scale * x + offset`, modulo the size of its type, for its basis
/// `x`, whenever it is computed and is not poison.
#[derive(Clone)]
pub struct Member {
    pub value: Value,
    pub basis: Basis,
    pub curve: Poly,
    pub scale: Poly,
    /// For an address, the bytes beyond `base`.
    pub offset: Poly,
    /// The invariant pointer that an address is derived from.
    pub base: Option<Value>,
}

impl Member {
    /// From k to k + 1, `c*k^2 + s*k` gains `c + s` and k times `2*c`.
    pub fn gains(&self) -> [Poly; 2] {
        [&self.scale + &self.curve, &self.curve * 2]
    }
}

pub struct Families {
    /// The basic variables, in the order of the header's phis.
    pub variables: Vec<Variable>,
    /// In the order of the loop. The basic variables' own states are not among them.
    pub members: Vec<Member>,
    /// The basic variable that each state belongs to.
    states: Map<Value, usize>,
}

/// The longest chain of GEPs that is followed to its base.
const LONGEST_CHAIN: usize = 16;

impl Families {
    /// `model` has to have `l` as its scope.
    pub fn of(model: &mut Model, l: &Loop) -> Families {
        let variables: Vec<Variable> =
            l.header.phis().filter_map(|phi| Some(model.variable(phi)?.1)).collect();
        let states = variables.iter().enumerate().flat_map(|(family, variable)| {
            variable.web.keys().chain([&variable.phi]).map(move |&state| (state, family))
        });
        let mut families = Families { states: states.collect(), variables, members: Vec::new() };
        let flow = model.context.flow;
        for value in flow.own_instructions(l) {
            if is_arithmetic(value)
                && !value.may(&[Trait::Audit, Trait::Guard])
                && families.family_of(value).is_none()
            {
                families.members.extend(families.member(model, l, value));
            }
        }
        families
    }

    /// The basic variable that `state` is a state of.
    pub fn family_of(&self, state: Value) -> Option<usize> {
        self.states.get(&state).copied()
    }

    fn member(&self, model: &mut Model, l: &Loop, value: Value) -> Option<Member> {
        let base =
            if value.ty().is_pointer() { Some(self.base_of(model, l, value)?) } else { None };
        let (width, place) = (model.width(value)?, &mut model.at_result(value));
        let whole = place.residue(value) - base.map_or(0.into(), |base| place.residue(base));
        let (poly, x) = match self.sole_basis(place.model, l, &whole) {
            Some(x) => (whole, x),
            None => {
                // Proofs are dear, so first see whether they would help.
                let x = self.sole_basis(place.model, l, &place.unwrap(&whole, l.id).0)?;
                (place.without_wrap(&whole, l.id)?, x)
            }
        };
        let (slope, offset) = poly.modulo(width).split(x);
        let (curve, scale) = slope.split(x);
        let member = Member { value, basis: Basis::Iteration, curve, scale, offset, base };
        match place.model.terms().leaf(x)? {
            _ if slope == 0.into() || member.curve.mentions(x) => None,
            Leaf::Iteration(_) => Some(member),
            _ if member.curve != 0.into() => None,
            Leaf::Read(state, sign) => self.in_terms_of(place, member, state, &[sign], None),
            Leaf::Travel { phi, .. } => self.in_terms_of(place, member, phi, &Sign::BOTH, Some(x)),
            _ => None,
        }
    }

    /// The one atom of `poly` that varies, if it is the iteration or a basic variable's.
    fn sole_basis(&self, model: &Model, l: &Loop, poly: &Poly) -> Option<AtomId> {
        let mut varying = poly.atoms().filter(|&atom| model.varies_in(atom, l.id));
        let x = varying.next().filter(|&x| varying.all(|other| other == x))?;
        match model.terms().leaf(x)? {
            Leaf::Iteration(id) => (id == l.id).then_some(x),
            Leaf::Travel { phi, .. } => self.family_of(phi).map(|_| x),
            // Only where paths join does a state have no description in terms of the phi.
            Leaf::Read(state, _)
                if state.parent() != l.header
                    && matches!(state.opcode(), Some(Opcode::Phi | Opcode::Select)) =>
            {
                self.family_of(state).map(|_| x)
            }
            _ => None,
        }
    }

    /// Restates a member that is in terms of a reading of `state`, or of its `travel`.
    fn in_terms_of(
        &self,
        place: &mut Place,
        mut member: Member,
        state: Value,
        signs: &[Sign],
        travel: Option<AtomId>,
    ) -> Option<Member> {
        let family = self.family_of(state).filter(|_| state.ty().is_int())?;
        let variable = &self.variables[family];
        let mut sign = None;
        if place.model.width(member.value) > place.model.width(state) {
            let mut fitting = signs.iter().copied().filter(|&sign| variable.never_wraps(sign));
            sign = Some(
                fitting
                    .find(|&sign| travel.is_none_or(|x| place.reading(state, sign).mentions(x)))?,
            );
        }
        if travel.is_some() {
            member.offset = member.offset - &member.scale * place.describe(variable.start, sign);
        }
        Some(Member { basis: Basis::State { family, state, sign }, ..member })
    }

    /// The invariant pointer whose provenance an address has.
    fn base_of(&self, model: &mut Model, l: &Loop, address: Value) -> Option<Value> {
        let chain = std::iter::successors(Some(address), |&p| {
            p.is(Opcode::GetElementPtr).then(|| p.operand(0))
        });
        chain.take(LONGEST_CHAIN).find_map(|pointer| match self.family_of(pointer) {
            Some(family) => Some(self.variables[family].start),
            None => model.is_invariant_value(pointer, l.id).then_some(pointer),
        })
    }
}

fn is_arithmetic(value: Value) -> bool {
    use Opcode::*;
    let scalar = value.ty().is_pointer() || value.ty().int_width().is_some_and(|width| width > 1);
    scalar
        && matches!(
            value.opcode(),
            Some(Add | Sub | Mul | Shl | Or | Xor | Trunc | ZExt | SExt | GetElementPtr)
        )
}
