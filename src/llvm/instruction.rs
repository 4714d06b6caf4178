//! Reading instructions. Each question has a harmless answer for values that are not instructions.

use super::{Block, Opcode, Sign, Type, Value, ffi};
use inkwell::IntPredicate;
use inkwell::llvm_sys::core::*;
use inkwell::values::InstructionValue;

/// What an instruction may do or is. In the order of `tl_traits`.
#[derive(Clone, Copy)]
pub enum Trait {
    Reads,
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
    /// A call that touches no memory that the module can name, such as `llvm.assume`.
    OnlyHiddenMemory,
    /// A call that may synchronise with another thread.
    MaySynchronise,
    ReturnsTwice,
    /// A call that returns fresh memory.
    Allocates,
    StrictFloat,
    /// A call whose result may depend on the thread, in a coroutine, which may resume on another.
    ThreadDependent,
    /// A call in a function with funclets, which may need a bundle in another block.
    AmongFunclets,
    /// Part of a run-time test of an audited build.
    Audit,
    /// Part of a guard.
    Guard,
}

/// A flag on an instruction. In the order of `tl_flags`.
#[derive(Clone, Copy)]
pub enum Flag {
    NoSignedWrap,
    NoUnsignedWrap,
    Exact,
    Disjoint,
    NonNegative,
    InBounds,
    Reassociate,
    Reciprocal,
    NoSignedZeros,
    NoNans,
    NoInfinities,
}

impl Sign {
    /// The flag that rules out wrapping under this reading.
    pub fn no_wrap(self) -> Flag {
        match self {
            Sign::Signed => Flag::NoSignedWrap,
            Sign::Unsigned => Flag::NoUnsignedWrap,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Order {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// The predicate of an `icmp`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Predicate {
    Equal,
    NotEqual,
    Ordered(Sign, Order),
}

impl Predicate {
    pub(super) const TABLE: [(Predicate, IntPredicate); 10] = {
        use {Order::*, Predicate::*, Sign::*};
        [
            (Equal, IntPredicate::EQ),
            (NotEqual, IntPredicate::NE),
            (Ordered(Signed, Less), IntPredicate::SLT),
            (Ordered(Signed, LessOrEqual), IntPredicate::SLE),
            (Ordered(Signed, Greater), IntPredicate::SGT),
            (Ordered(Signed, GreaterOrEqual), IntPredicate::SGE),
            (Ordered(Unsigned, Less), IntPredicate::ULT),
            (Ordered(Unsigned, LessOrEqual), IntPredicate::ULE),
            (Ordered(Unsigned, Greater), IntPredicate::UGT),
            (Ordered(Unsigned, GreaterOrEqual), IntPredicate::UGE),
        ]
    };

    /// The predicate that is true exactly where this one is false.
    pub fn inverse(self) -> Predicate {
        use {Order::*, Predicate::*};
        match self {
            Equal => NotEqual,
            NotEqual => Equal,
            Ordered(sign, Less) => Ordered(sign, GreaterOrEqual),
            Ordered(sign, LessOrEqual) => Ordered(sign, Greater),
            Ordered(sign, Greater) => Ordered(sign, LessOrEqual),
            Ordered(sign, GreaterOrEqual) => Ordered(sign, Less),
        }
    }

    /// The predicate that means the same with the operands exchanged.
    pub fn swapped(self) -> Predicate {
        use {Order::*, Predicate::*};
        match self {
            Equal | NotEqual => self,
            Ordered(sign, Less) => Ordered(sign, Greater),
            Ordered(sign, LessOrEqual) => Ordered(sign, GreaterOrEqual),
            Ordered(sign, Greater) => Ordered(sign, Less),
            Ordered(sign, GreaterOrEqual) => Ordered(sign, LessOrEqual),
        }
    }
}

/// A conditional branch.
#[derive(Clone, Copy)]
pub struct Branch {
    pub instruction: Value,
    pub condition: Value,
    pub if_true: Block,
    pub if_false: Block,
}

impl Branch {
    pub fn target(self, outcome: bool) -> Block {
        if outcome { self.if_true } else { self.if_false }
    }
}

impl Value {
    fn as_inkwell(self) -> Option<InstructionValue<'static>> {
        self.is_instruction().then(|| unsafe { InstructionValue::new(self.raw()) })
    }

    pub fn opcode(self) -> Option<Opcode> {
        self.as_inkwell().map(InstructionValue::get_opcode)
    }

    pub fn is(self, opcode: Opcode) -> bool {
        self.opcode() == Some(opcode)
    }

    /// The block of an instruction. An erased one has none.
    pub fn block(self) -> Option<Block> {
        if !self.is_instruction() {
            return None;
        }
        Block::maybe(unsafe { LLVMGetInstructionParent(self.raw()) })
    }

    /// The block of an instruction that is known to be in one.
    pub fn parent(self) -> Block {
        self.block().expect("the instruction is in no block")
    }

    /// Whether any of `traits` holds.
    pub fn may(self, traits: &[Trait]) -> bool {
        let mask = traits.iter().fold(0, |mask, &t| mask | 1 << t as u32);
        self.is_instruction() && unsafe { ffi::tl_traits(self.raw()) } & mask != 0
    }

    pub fn has(self, flag: Flag) -> bool {
        self.is_instruction() && unsafe { ffi::tl_flags(self.raw()) } >> flag as u32 & 1 != 0
    }

    pub fn has_flags(self) -> bool {
        self.is_instruction() && unsafe { ffi::tl_flags(self.raw()) } != 0
    }

    /// Whether this instruction stands before another of the same block.
    pub fn comes_before(self, other: Value) -> bool {
        assert!(self.parent() == other.parent());
        unsafe { ffi::tl_comes_before(self.raw(), other.raw()) }
    }

    /// Whether two instructions differ only in their operands, flags, alignment, metadata and
    /// attributes that can be intersected.
    pub fn is_same_operation(self, other: Value) -> bool {
        unsafe { ffi::tl_is_same_operation(self.instruction(), other.instruction()) }
    }

    /// An `icmp` as its predicate and its operands.
    pub fn as_comparison(self) -> Option<(Predicate, Value, Value)> {
        let theirs = self.as_inkwell()?.get_icmp_predicate()?;
        let (ours, _) = Predicate::TABLE.into_iter().find(|&(_, p)| p == theirs)?;
        Some((ours, self.operand(0), self.operand(1)))
    }

    pub fn as_branch(self) -> Option<Branch> {
        if !self.is(Opcode::Br) || self.operand_count() != 3 {
            return None;
        }
        let successor = |index| Block::new(unsafe { LLVMGetSuccessor(self.raw(), index) });
        Some(Branch {
            instruction: self,
            condition: self.operand(0),
            if_true: successor(0),
            if_false: successor(1),
        })
    }

    /// The value that chooses among the successors of a conditional branch or a switch.
    pub fn selector(self) -> Option<Value> {
        (self.is(Opcode::Switch) || self.as_branch().is_some()).then(|| self.operand(0))
    }

    /// Whether an instruction may give poison although none of its operands is.
    pub fn may_make_poison(self) -> bool {
        unsafe { ffi::tl_may_make_poison(self.instruction()) }
    }

    /// Where a switch goes for an integer constant.
    pub fn switch_target(self, value: Value) -> Block {
        assert!(self.is(Opcode::Switch) && value.as_int().is_some());
        Block::new(unsafe { ffi::tl_switch_target(self.raw(), value.raw()) })
    }

    /// The profile weights of a conditional branch's true and false edges.
    pub fn branch_weights(self) -> Option<[u64; 2]> {
        let mut weights = [0; 2];
        self.as_branch()?;
        unsafe { ffi::tl_branch_weights(self.raw(), &mut weights) }.then_some(weights)
    }

    /// Whether two instructions have the same metadata of one kind, or neither has any.
    pub fn has_same_metadata(self, kind: &str, other: Value) -> bool {
        unsafe { ffi::tl_has_same_metadata(self.instruction(), other.instruction(), kind.into()) }
    }

    /// The text in this instruction's metadata of one kind.
    pub fn label(self, kind: &str) -> Option<String> {
        let mut label = "".into();
        unsafe { ffi::tl_label(self.instruction(), kind.into(), &mut label) }.then(|| label.read())
    }

    /// A property in the loop metadata of a back edge. One without a number reads as 1.
    pub fn loop_property(self, name: &str) -> Option<i64> {
        let mut number = 0;
        unsafe { ffi::tl_loop_property(self.instruction(), name.into(), &mut number) }
            .then_some(number)
    }

    /// The entries of a phi, one for each edge. Entry `n` is operand `n`.
    pub fn incoming(self) -> impl Iterator<Item = (Value, Block)> + Clone {
        assert!(self.is(Opcode::Phi));
        let from = move |n| Block::new(unsafe { LLVMGetIncomingBlock(self.raw(), n as u32) });
        self.operands().enumerate().map(move |(n, value)| (value, from(n)))
    }

    pub fn incoming_from(self, block: Block) -> Option<Value> {
        self.incoming().find(|&(_, from)| from == block).map(|(value, _)| value)
    }

    /// The name of the intrinsic that this calls, without `llvm.` and its type suffixes.
    pub fn intrinsic(self) -> Option<&'static str> {
        if !self.is(Opcode::Call) {
            return None;
        }
        let callee = unsafe { LLVMIsAFunction(LLVMGetCalledValue(self.raw())) };
        let id = if callee.is_null() { 0 } else { unsafe { LLVMGetIntrinsicID(callee) } };
        if id == 0 {
            return None;
        }
        let mut size = 0;
        let name = unsafe { ffi::tl_intrinsic_name(id, &mut size) };
        let name = unsafe { std::slice::from_raw_parts(name, size) };
        std::str::from_utf8(name).ok()?.strip_prefix("llvm.")
    }

    /// The index of an `extractvalue` that goes one level deep.
    pub fn extracted_field(self) -> Option<u32> {
        let single = self.is(Opcode::ExtractValue) && unsafe { LLVMGetNumIndices(self.raw()) } == 1;
        single.then(|| unsafe { *LLVMGetIndices(self.raw()) })
    }

    /// The address of a load or store, and the type that it reads or writes.
    pub fn access(self) -> Option<(Value, Type)> {
        match self.opcode()? {
            Opcode::Load => Some((self.operand(0), self.ty())),
            Opcode::Store => Some((self.operand(1), self.operand(0).ty())),
            _ => None,
        }
    }

    /// A number that is the same for two accesses exactly if their type-based alias tags are.
    pub fn type_tag(self) -> usize {
        unsafe { ffi::tl_type_tag(self.instruction()) }
    }

    /// The alignment of a load or store.
    pub fn alignment(self) -> u64 {
        assert!(self.access().is_some());
        unsafe { ffi::tl_alignment(self.raw()) }
    }
}
