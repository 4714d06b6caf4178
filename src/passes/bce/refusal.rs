//! Why a check stays, in words that a programmer can act on.

use crate::analysis::profit::copy::Objection;
use crate::analysis::range::{Leaf, Model};
use crate::arith::Obstacle;
use crate::llvm::{Opcode, Value};
use std::fmt;

/// The name of a variant is the name of its remark.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Refusal {
    IndexFromData,
    LengthMayChange,
    ResultOfCall,
    IrregularCounter,
    IndexNotLinear,
    NotAComparison,
    NoTripCount,
    GuardNeverTrue,
    TooComplex,
    LoopShape,
    CannotClone,
    OptimisingForSize,
    VersioningOff,
    ColdLoop,
    ShortLoop,
    SmallGain,
    LoopTooLarge,
    GrowthBudget,
}

impl Refusal {
    pub fn from_obstacle(model: &mut Model, obstacle: Obstacle) -> Refusal {
        match obstacle {
            Obstacle::Unbounded(atom) => match model.terms().leaf(atom).and_then(Leaf::value) {
                Some(value) => Refusal::from_value(model, value),
                None => Refusal::TooComplex,
            },
            Obstacle::NoTripCount => Refusal::NoTripCount,
            Obstacle::NeverTrue => Refusal::GuardNeverTrue,
            Obstacle::TooComplex => Refusal::TooComplex,
        }
    }

    fn from_value(model: &mut Model, value: Value) -> Refusal {
        let own = value.block().and_then(|block| model.context.flow.loop_of(block));
        match value.opcode() {
            Some(Opcode::Load)
                if own.is_some_and(|l| model.is_invariant_value(value.operand(0), l)) =>
            {
                Refusal::LengthMayChange
            }
            Some(Opcode::Load) => Refusal::IndexFromData,
            Some(Opcode::Call | Opcode::Invoke) if value.intrinsic().is_none() => {
                Refusal::ResultOfCall
            }
            Some(Opcode::ExtractValue) if value.operand(0).intrinsic().is_none() => {
                Refusal::ResultOfCall
            }
            _ if value.ty().int_width() == Some(1) => Refusal::NotAComparison,
            Some(Opcode::Phi) => Refusal::IrregularCounter,
            _ => Refusal::IndexNotLinear,
        }
    }
}

impl From<Objection> for Refusal {
    fn from(objection: Objection) -> Refusal {
        match objection {
            Objection::TooLarge => Refusal::LoopTooLarge,
            Objection::OptimisingForSize => Refusal::OptimisingForSize,
            Objection::Cold => Refusal::ColdLoop,
            Objection::ShortLoop => Refusal::ShortLoop,
            Objection::SmallGain => Refusal::SmallGain,
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        use Refusal::*;
        let (why, remedy) = match self {
            IndexFromData => (
                "it depends on a value that is loaded afresh in each iteration",
                "mask or clamp the index, or give it a type whose every value is in range",
            ),
            LengthMayChange => (
                "a store or call in the loop may change a length or position that it reads",
                "copy that into a local variable before the loop",
            ),
            ResultOfCall => (
                "it depends on the result of a call in the loop",
                "make the call before the loop, or let it be inlined",
            ),
            IrregularCounter => (
                "it depends on a variable that changes by no bounded step",
                "test that variable against its limit in the loop's condition",
            ),
            IndexNotLinear => (
                "the index is computed in a way that gives it no bound",
                "mask or clamp the index, or build it from counters with + and *",
            ),
            NotAComparison => (
                "its condition is not a comparison of integers or addresses",
                "if it cannot change, test it before the loop",
            ),
            NoTripCount => (
                "nothing limits the number of iterations",
                "compare a counter with a bound that the loop does not change",
            ),
            GuardNeverTrue => (
                "it would fail for some of the values that can reach it",
                "narrow the loop's range or the index",
            ),
            TooComplex => (
                "its arithmetic is too involved or too wide to bound",
                "compute the parts that do not change before the loop, in at most 64 bits",
            ),
            LoopShape => (
                "the loop has no single entry, or cannot be given a single back edge",
                "avoid computed gotos into the loop",
            ),
            CannotClone => (
                "the loop holds something that cannot be copied",
                "move labels whose address is taken, and convergent or noduplicate calls, \
                 out of it",
            ),
            OptimisingForSize => (
                "removing it needs a copy of the loop, and the function is optimised for size",
                "compile it with -O2 or -O3",
            ),
            VersioningOff => ("removing it needs a copy of the loop", "drop the option no-version"),
            ColdLoop => {
                ("the loop is cold", "if it is not, update the profile or drop the attribute")
            }
            ShortLoop => {
                ("the loop is too short to repay a guard", "the option force overrides this")
            }
            SmallGain => (
                "it is a small part of the work in the loop",
                "lower the option min-gain to copy the loop anyway",
            ),
            LoopTooLarge => {
                ("the loop is too large to copy", "split it, or raise the option max-size")
            }
            GrowthBudget => (
                "the function has used up its budget for copies",
                "split it, or raise the option growth",
            ),
        };
        write!(f, "check kept: {why}; {remedy}")
    }
}
