//! An estimate of how many registers a loop needs.
//!
//! A value from outside holds a register all through the loop. One made inside holds it from its
//! definition to its last use, with the blocks laid end to end. Constants, comparisons and
//! addresses that fold into an access hold none. Values that only live past the loop are not
//! counted, because spilling them costs nothing in it.

use crate::analysis::flow::{Flow, Loop};
use crate::llvm::{Function, Map, Opcode, Set, Type, Value};

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Registers {
    pub general: usize,
    /// These hold floating-point scalars too.
    pub vector: usize,
}

impl Registers {
    /// What the target has for values: all but the stack pointer.
    pub fn available(function: &Function) -> Registers {
        let general = function.register_count(false).saturating_sub(1);
        // A target without vectors reports none, and still has somewhere to keep a float.
        let vector = Some(function.register_count(true)).filter(|&count| count > 0);
        Registers { general, vector: vector.unwrap_or(general) }
    }

    /// The most that are in use at any one point of the loop.
    pub fn needed(flow: &Flow, l: &Loop) -> Registers {
        let instructions: Vec<Value> = super::work::own(l).collect();
        let (mut live, mut outside) = (Set::default(), Set::default());
        let (mut now, mut peak, mut invariant) = <(Registers, Registers, Registers)>::default();
        let mut folds = Map::default();
        let mut is_folded = |value| *folds.entry(value).or_insert_with(|| folds_into_users(value));
        let carried = l.header.phis().flat_map(Value::incoming);
        let mut reads: Vec<Value> =
            carried.filter(|&(_, from)| flow.contains(l.id, from)).map(|(v, _)| v).collect();
        for &inst in instructions.iter().rev() {
            if !inst.is(Opcode::Phi) {
                reads.extend(inst.operands());
            }
            for value in reads.drain(..).filter(|&value| is_variable(value)) {
                if !flow.defines(l.id, value) {
                    *invariant.class(value.ty()) += usize::from(outside.insert(value));
                } else if !is_folded(value) {
                    *now.class(value.ty()) += usize::from(live.insert(value));
                }
            }
            // An instruction's result can take the register of an operand that dies there.
            if live.remove(&inst) {
                *now.class(inst.ty()) -= 1;
            }
            peak.general = peak.general.max(now.general);
            peak.vector = peak.vector.max(now.vector);
        }
        Registers {
            general: peak.general + invariant.general,
            vector: peak.vector + invariant.vector,
        }
    }

    /// The count for the kind of register that holds `ty`.
    pub fn class(&mut self, ty: Type) -> &mut usize {
        if ty.is_float() || ty.is_vector() { &mut self.vector } else { &mut self.general }
    }

    /// Whether one more value of type `ty` fits beside these.
    pub fn has_room_for(mut self, ty: Type, mut available: Registers) -> bool {
        self.class(ty) < available.class(ty)
    }

    pub fn fits(self, available: Registers) -> bool {
        self.general <= available.general && self.vector <= available.vector
    }
}

/// Whether `value` is data that is not known until run time. A stack slot's address is an offset.
fn is_variable(value: Value) -> bool {
    let ty = value.ty();
    let data = ty.is_int() || ty.is_pointer() || ty.is_float() || ty.is_vector();
    data && !value.is_constant() && !value.is(Opcode::Alloca)
}

/// Whether `inst` is likely to become part of the instructions that use it.
pub fn folds_into_users(inst: Value) -> bool {
    match inst.opcode() {
        Some(Opcode::ICmp | Opcode::FCmp) => inst.has_one_use(),
        Some(Opcode::GetElementPtr) => {
            inst.users().iter().all(|user| user.access().is_some_and(|(at, _)| at == inst))
        }
        _ => false,
    }
}

/// Whether `inst` takes about a cycle, so that computing it again is no dearer than keeping it.
pub fn is_cheap(inst: Value) -> bool {
    use Opcode::*;
    let is_arithmetic =
        matches!(inst.opcode(), Some(Add | Sub | And | Or | Xor | Shl | LShr | AShr));
    let is_cast = matches!(inst.opcode(), Some(SExt | ZExt | Trunc | PtrToInt | BitCast));
    is_arithmetic || is_cast || matches!(inst.opcode(), Some(GetElementPtr | ICmp))
}
