//! May this instruction trap, touch memory, move or be cloned? In doubt, the answer is cautious.

use super::flow::{Flow, Loop};
use crate::llvm::{Block, Function, Map, Opcode, Set, Trait, Value};

/// Whether control may fail to reach the next instruction, by unwinding or by never returning.
pub fn may_stop(inst: Value) -> bool {
    inst.may(&[Trait::MayUnwind, Trait::MayNotReturn])
}

/// Whether other threads or devices can observe the order of accesses around `inst`.
pub fn is_ordering(inst: Value) -> bool {
    // To synchronise counts as a write, so a call that only reads cannot.
    let copies = || inst.intrinsic().is_some_and(|name| name.starts_with("mem"));
    inst.may(&[Trait::Volatile, Trait::Atomic])
        || inst.may(&[Trait::MaySynchronise]) && inst.may(&[Trait::Writes]) && !copies()
}

/// Whether `inst` is a load or store that is neither volatile nor atomic.
pub fn is_plain_access(inst: Value) -> bool {
    inst.access().is_some() && !inst.may(&[Trait::Volatile, Trait::Atomic])
}

/// Whether `inst` only computes a value from its operands and, if it reads, from memory. It may
/// still trap. Such an instruction can move, merge with its equal, or go when it is unused.
pub fn is_computation(inst: Value) -> bool {
    use Trait::*;
    const PINNED: &[Trait] = &[
        Writes,
        MayUnwind,
        MayNotReturn,
        Volatile,
        Atomic,
        Convergent,
        NoDuplicate,
        NoMerge,
        InlineAssembly,
        HasBundles,
        ExceptionPad,
        Terminator,
        ReturnsTwice,
        Allocates,
        StrictFloat,
        ThreadDependent,
    ];
    inst.opcode().is_some_and(|opcode| !matches!(opcode, Opcode::Phi | Opcode::Alloca))
        && !inst.may(PINNED)
        && !inst.ty().is_void()
        && !inst.ty().is_token_like()
        && !inst.intrinsic().is_some_and(|name| name.starts_with("coro."))
}

/// A computation that reads no memory.
pub fn is_pure(inst: Value) -> bool {
    is_computation(inst) && !inst.may(&[Trait::Reads])
}

/// A call of an intrinsic on integers that cannot trap, and is poison if an argument is.
pub fn is_arithmetic_call(inst: Value) -> bool {
    inst.intrinsic().is_some_and(|name| {
        matches!(name, "smin" | "smax" | "umin" | "umax" | "abs" | "ctlz" | "cttz" | "ctpop")
            || matches!(name, "sadd.sat" | "uadd.sat" | "ssub.sat" | "usub.sat")
            || name.ends_with(".with.overflow")
    })
}

/// A pure instruction that cannot trap, whatever its operands are.
pub fn is_total(inst: Value) -> bool {
    use Opcode::*;
    match inst.opcode() {
        Some(UDiv | URem) => inst.operand(1).as_int().is_some_and(|divisor| divisor != 0),
        Some(SDiv | SRem) => inst.operand(1).as_int().is_some_and(|d| d != 0 && d != -1),
        Some(Call) => is_arithmetic_call(inst) && is_pure(inst),
        _ => is_pure(inst),
    }
}

/// Whether a copy of `inst` anywhere, with the same operands, cannot trap and gives the same
/// integer or address. A freeze may not, and nor may anything made from floating point.
pub fn is_repeatable(inst: Value) -> bool {
    let integral = |value: Value| value.ty().is_int() || value.ty().is_pointer();
    is_total(inst)
        && !inst.is(Opcode::Freeze)
        && (inst.is(Opcode::ExtractValue) || inst.operands().all(integral))
}

/// Whether running `inst` before `at` can neither trap nor have an effect. A load may still give
/// another value there.
pub fn may_speculate(function: &Function, inst: Value, at: Value) -> bool {
    // LLVM calls a pointer dereferenceable although it may be poison. One that only steps forwards,
    // within an object, breaks no flag.
    let steps_forwards = |&(gep, later): &(Value, i128)| {
        let bytes = function.gep_offset(gep)?.0 + later;
        let is_plain = gep.operands().skip(1).all(|index| index.as_int() >= Some(0));
        let forwards = later..1 << (function.width(gep.ty())?.min(64) - 1);
        (is_plain && forwards.contains(&bytes)).then(|| (gep.operand(0), bytes))
    };
    let base =
        |pointer| std::iter::successors(Some((pointer, 0)), steps_forwards).last().map(|at| at.0);
    function.may_speculate(inst, at)
        && inst
            .access()
            .is_none_or(|(pointer, _)| base(pointer).is_some_and(Value::is_well_defined))
}

/// Whether the loop declares noalias scopes, which then do not hold from one iteration to the next.
pub fn declares_scopes(l: &Loop) -> bool {
    l.instructions().any(declares_scope)
}

pub fn declares_scope(inst: Value) -> bool {
    inst.intrinsic() == Some("experimental.noalias.scope.decl")
}

/// Whether `inst` has to stay the only one of its kind.
pub fn resists_cloning(inst: Value) -> bool {
    inst.may(&[Trait::NoDuplicate, Trait::Convergent, Trait::ReturnsTwice])
        || matches!(inst.opcode(), Some(Opcode::IndirectBr | Opcode::CallBr))
        || inst.may(&[Trait::ExceptionPad]) && !inst.is(Opcode::LandingPad)
        || inst.intrinsic().is_some_and(|name| name.starts_with("coro."))
}

/// The tokens that `inst` uses and that a copy of it could not share. A funclet's may be shared.
pub fn own_tokens(inst: Value) -> impl Iterator<Item = Value> {
    let is_own = |value: &Value| {
        value.is_instruction() && value.ty().is_token_like() && !value.may(&[Trait::ExceptionPad])
    };
    let is_call = inst.is(Opcode::Call) || inst.is(Opcode::Invoke);
    is_call.then(|| inst.operands()).into_iter().flatten().filter(is_own)
}

/// Whether the loop's blocks can be copied, with both copies leaving to the same exits.
pub fn may_clone(flow: &Flow, l: &Loop) -> bool {
    let escapes = |inst: Value| inst.users().iter().any(|&user| !flow.defines(l.id, user));
    let pinned = |inst: Value| {
        resists_cloning(inst)
            || inst.ty().is_token_like() && escapes(inst)
            || own_tokens(inst).any(|token| !flow.defines(l.id, token))
    };
    // A pad that makes a token belongs to one invoke.
    let may_be_shared = |exit: Block| {
        let first = exit.instructions().find(|inst| !inst.is(Opcode::Phi));
        exit.insertion_point().is_some()
            && !first.is_some_and(|pad| pad.is(Opcode::LandingPad) && pad.ty().is_token_like())
    };
    !l.blocks.iter().any(|block| block.address_is_taken())
        && !l.instructions().any(pinned)
        && l.exits.iter().all(|&(_, to)| may_be_shared(to))
}

/// Whether this is a call whose operand has to name a slot or a function, and does so through a cast.
fn names_through_cast(inst: Value) -> bool {
    let operand = match inst.intrinsic() {
        Some("gcroot" | "localrecover") => inst.operand(0),
        Some("init.trampoline" | "stackprotector") => inst.operand(1),
        _ => return false,
    };
    operand.is_instruction() && !operand.is(Opcode::Alloca)
}

/// A value that LCSSA form might put in a phi, and that may not be in one. LLVM spares only tokens.
pub fn unfit_for_phis(function: &Function) -> Option<Value> {
    function.blocks().skip(1).flat_map(Block::instructions).find(|inst| {
        let ty = inst.ty();
        ty.is_pointer() && inst.is_swift_error()
            || names_through_cast(*inst)
            || ty.is_target_type() && inst.users().iter().any(|user| user.block() != inst.block())
    })
}

/// The instructions that run, at least once, whenever the loop is entered.
///
/// They lie on every path from the header to an exit or a latch, and nothing before them may
/// unwind, fail to return, or go round an inner cycle, which might never end.
pub fn certain_to_run(flow: &Flow, l: &Loop) -> Set<Value> {
    let mut certain = Set::default();
    // The edges from the blocks seen to those not yet seen. Where all of them lead to the next
    // block, every path does.
    let (mut waiting, mut open) = (Map::<_, usize>::default(), 0);
    for &block in &l.blocks {
        open -= waiting.remove(&block).unwrap_or(0);
        for inst in block.instructions() {
            if open == 0 {
                certain.insert(inst);
            }
            if may_stop(inst) {
                return certain;
            }
        }
        for next in block.successors() {
            if !flow.contains(l.id, next) || flow.rank(next) <= flow.rank(block) {
                return certain;
            }
            *waiting.entry(next).or_default() += 1;
            open += 1;
        }
    }
    certain
}
