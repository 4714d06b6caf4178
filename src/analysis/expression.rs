//! What an instruction computes, as a key: equal keys give equal values, given the same memory.
//!
//! Flags, alignment and metadata are no part of a key. Whoever merges two instructions has to
//! intersect them.

use super::address::{Address, hash_in_any_order};
use super::flow::Flow;
use super::{effects, identities};
use crate::llvm::{Block, Function, Opcode, Trait, Type, Value};
use either::Either;
use smallvec::SmallVec;
use std::hash::{Hash, Hasher};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Expression {
    Operation(Operation),
    /// What a plain load reads, or a plain store leaves behind.
    Memory(Type, Address),
}

#[derive(Clone)]
pub struct Operation {
    /// Supplies all but the operands: opcode, type, predicate, element type, mask. It has to stay
    /// in the function for as long as the key is compared.
    pub model: Value,
    /// For a phi, its block and then its inputs in the order of the blocks that they come from.
    pub operands: SmallVec<[Value; 3]>,
}

impl Expression {
    pub fn of(function: &Function, flow: &Flow, inst: Value) -> Option<Expression> {
        if let Some((pointer, ty)) = inst.access() {
            let plain = effects::is_plain_access(inst) && !ty.is_token_like();
            return plain.then(|| Expression::Memory(ty, Address::of(function, pointer)));
        }
        let operands = if inst.is(Opcode::Phi) {
            let mut inputs: Vec<_> = inst.incoming().collect();
            inputs.sort_by_key(|&(_, from)| flow.rank(from));
            [inst.parent().as_value()].into_iter().chain(inputs.iter().map(|&(v, _)| v)).collect()
        } else {
            effects::is_computation(inst).then(|| inst.operands().collect())?
        };
        Some(Expression::Operation(Operation { model: inst, operands }))
    }

    pub fn reads_memory(&self) -> bool {
        match self {
            Expression::Operation(operation) => operation.model.may(&[Trait::Reads]),
            Expression::Memory(..) => true,
        }
    }

    /// The values that the expression is made of.
    pub fn leaves(&self) -> impl Iterator<Item = Value> {
        match self {
            Expression::Operation(operation) => Either::Left(operation.operands.iter().copied()),
            Expression::Memory(_, address) => Either::Right(address.leaves()),
        }
    }

    /// Whether an expression that exists at the bottom of `block` does so just after its phis too.
    pub fn exists_at_top_of(&self, block: Block) -> bool {
        self.leaves().all(|leaf| leaf.block() != Some(block) || leaf.is(Opcode::Phi))
    }

    pub fn uses_phi_of(&self, block: Block) -> bool {
        self.leaves().any(|leaf| is_phi_of(leaf, block))
    }

    /// Phi translation: the expression at the end of `from` that is this one at the top of `to`.
    pub fn translate(&self, function: &Function, from: Block, to: Block) -> Expression {
        let input = |leaf: Value| match is_phi_of(leaf, to) {
            true => leaf.incoming_from(from).expect("a phi has an entry for each edge"),
            false => leaf,
        };
        match self {
            Expression::Operation(Operation { model, operands }) => {
                let operands = operands.iter().copied().map(input).collect();
                Expression::Operation(Operation { model: *model, operands })
            }
            Expression::Memory(ty, address) => {
                Expression::Memory(*ty, address.substitute(function, input))
            }
        }
    }
}

fn is_phi_of(value: Value, block: Block) -> bool {
    value.is(Opcode::Phi) && value.block() == Some(block)
}

/// The value that an instruction with an expression makes available: a store's is what it writes.
pub fn provided_by(inst: Value) -> Value {
    if inst.is(Opcode::Store) { inst.operand(0) } else { inst }
}

/// Whether `inst` has to be looked at before a value in memory is carried past it.
pub fn disturbs_memory(inst: Value) -> bool {
    inst.may(&[Trait::Writes]) || effects::is_ordering(inst)
}

/// Whether another thread's or a device's write to `pointer` may become visible at `inst`.
pub fn may_reveal_write(inst: Value, pointer: Value) -> bool {
    effects::is_ordering(inst) && !pointer.is_private_stack_slot()
}

impl PartialEq for Operation {
    fn eq(&self, other: &Operation) -> bool {
        let (a, b) = (self.model, other.model);
        let mirrored = || self.operands.iter().eq(other.operands.iter().rev());
        if let (Some((ours, ..)), Some((theirs, ..))) = (a.as_comparison(), b.as_comparison()) {
            return ours == theirs && self.operands == other.operands
                || ours == theirs.swapped() && mirrored();
        }
        let commutes = || a.opcode().is_some_and(identities::is_commutative);
        (self.operands == other.operands || commutes() && mirrored()) && a.is_same_operation(b)
    }
}

impl Eq for Operation {}

impl Hash for Operation {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let opcode = self.model.opcode().map(|opcode| opcode as u32);
        (opcode, self.model.ty(), hash_in_any_order(&self.operands)).hash(state);
    }
}
