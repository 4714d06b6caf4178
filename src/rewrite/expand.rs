//! From polynomials and guards back to instructions, before a loop.
//!
//! Nothing made here can trap. An operand that may be poison is frozen, once, so that it is one
//! number in all tests of a guard: the number that its atom stands for.

use super::code::{Code, Leaves};
use crate::analysis::flow::{Flow, LoopId};
use crate::analysis::range::{Leaf, Sealed, Terms};
use crate::arith::{AtomId, Guard, Lowering, Poly, Sign};
use crate::llvm::{Builder, Function, Map, Opcode, Type, Value};

/// Copies `inst` to before `at`, where it may run although the original would not have.
pub fn speculate(inst: Value, at: Value, operand: impl FnMut(Value) -> Value) -> Value {
    let operands: Vec<Value> = inst.operands().map(operand).collect();
    let copy = inst.clone_before(at);
    operands.into_iter().enumerate().for_each(|(n, operand)| copy.set_operand(n, operand));
    copy.drop_ub_promises();
    copy.copy_line_from(at);
    copy
}

/// The stand-ins, before a loop, for the invariants that are computed inside it.
pub struct Invariants<'e> {
    flow: &'e Flow,
    scope: LoopId,
    copies: Map<Value, Value>,
}

impl<'e> Invariants<'e> {
    pub fn new(flow: &'e Flow, scope: LoopId) -> Self {
        Invariants { flow, scope, copies: Map::default() }
    }

    pub fn value(&mut self, value: Value, at: Value) -> Value {
        if !self.flow.defines(self.scope, value) {
            return value;
        }
        if let Some(&copy) = self.copies.get(&value) {
            return copy;
        }
        let copy = speculate(value, at, |operand| self.value(operand, at));
        self.copies.insert(value, copy);
        copy
    }
}

/// `value`, which an atom reads, as an integer.
pub fn as_integer(terms: &Terms, atom: AtomId, value: Value, builder: &Builder) -> Value {
    match value.ty().is_pointer() {
        true => builder.cast(Opcode::PtrToInt, value, builder.int_type(terms.width(atom))),
        false => value,
    }
}

struct Operands<'e> {
    terms: &'e Terms,
    invariants: Invariants<'e>,
    freezes: bool,
    known: Map<Value, Value>,
}

impl Leaves for Operands<'_> {
    fn bits(&mut self, atom: AtomId, at: Value) -> (Value, Sign) {
        let (value, sign) = match self.terms.leaf(atom) {
            Some(Leaf::Read(value, sign)) => (value, sign),
            Some(Leaf::Start(load)) => (load, Sign::Unsigned),
            _ => panic!("the atom is not invariant"),
        };
        let make = || {
            let builder = Builder::before(at);
            let bits = as_integer(self.terms, atom, self.invariants.value(value, at), &builder);
            if self.freezes { builder.freeze(bits) } else { bits }
        };
        (*self.known.entry(value).or_insert_with(make), sign)
    }
}

pub struct Expander<'e> {
    lowering: Lowering<'e, Code<Operands<'e>>>,
}

impl<'e> Expander<'e> {
    /// Builds in the preheader of the sealed model's scope. It takes the function mutably, so no
    /// model can be alive to see the edit.
    pub fn new(function: &mut Function, flow: &'e Flow, sealed: &'e Sealed) -> Self {
        function.changed();
        let scope = sealed.scope.expect("the model has a scope");
        let at = flow[scope].preheader.expect("the plan checked the loop's shape").terminator();
        let (terms, invariants) = (&sealed.terms, Invariants::new(flow, scope));
        let leaves = Operands { terms, invariants, freezes: true, known: Map::default() };
        let lowering = Lowering::new(Code { at, leaves }, &terms.symbols, sealed.limits.clone());
        Expander { lowering }
    }

    /// For results that replace a value that was made from the same operands, and so was poison
    /// whenever they are.
    pub fn without_freezing(mut self) -> Self {
        self.lowering.emitter.leaves.freezes = false;
        self
    }

    /// Goes on before `at`, which the place so far has to dominate.
    pub fn move_to(&mut self, at: Value) {
        self.lowering.emitter.at = at;
    }

    pub fn builder(&self) -> Builder {
        Builder::before(self.lowering.emitter.at)
    }

    /// Says that `copy` stands for an instruction of the loop.
    pub fn stand_in(&mut self, original: Value, copy: Value) {
        self.lowering.emitter.leaves.invariants.copies.insert(original, copy);
    }

    /// An invariant value, with the instructions copied that compute it inside the loop.
    pub fn value(&mut self, value: Value) -> Value {
        let code = &mut self.lowering.emitter;
        code.leaves.invariants.value(value, code.at)
    }

    /// The polynomial modulo the size of the integer type `ty`.
    pub fn poly(&mut self, poly: &Poly, ty: Type) -> Value {
        self.lowering.poly(poly, ty.int_width().expect("an integer type"))
    }

    /// Makes, here, every operand that a guard reads. Each is made only once, so this has to precede
    /// a branch round any part of the guard.
    pub fn read_inputs(&mut self, guard: &Guard) {
        let Code { at, leaves } = &mut self.lowering.emitter;
        leaves.terms.symbols.inputs(guard).into_iter().for_each(|atom| _ = leaves.bits(atom, *at));
    }

    /// See [`Lowering::rely_on`].
    pub fn rely_on(&mut self, guard: &Guard) {
        self.lowering.rely_on(guard);
    }

    /// See [`Lowering::conditions`].
    pub fn conditions(&mut self, guard: &Guard) -> Vec<Value> {
        self.lowering.conditions(guard)
    }

    /// See [`Lowering::option`].
    pub fn option(&mut self, option: &Guard) -> Value {
        self.lowering.option(option)
    }

    /// See [`Lowering::guard`].
    pub fn guard(&mut self, guard: &Guard) -> Value {
        self.lowering.guard(guard)
    }
}
