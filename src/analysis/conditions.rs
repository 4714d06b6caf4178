//! Conditions: taking an `i1` apart, and finding those that hold on an edge or in a block.

use super::flow::Flow;
use crate::llvm::{Block, Opcode, Order, Predicate, Sign, Value};
use smallvec::SmallVec;

/// The claim that an `i1` has a certain value.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Condition {
    pub value: Value,
    pub is: bool,
}

pub type Conditions = SmallVec<[Condition; 4]>;

/// The most parts that one condition is taken into.
const MOST_PARTS: usize = 16;

/// The arithmetic of a `*.with.overflow` call.
#[derive(Clone, Copy)]
pub struct CheckedArithmetic {
    pub opcode: Opcode,
    pub sign: Sign,
    pub operands: [Value; 2],
}

impl CheckedArithmetic {
    /// Recognises field `field` of such a call: 0 is the result, and 1 the overflow bit.
    pub fn behind(value: Value, field: u32) -> Option<CheckedArithmetic> {
        let call = (value.extracted_field()? == field).then(|| value.operand(0))?;
        let (sign, name) = call.intrinsic()?.strip_suffix(".with.overflow")?.split_at(1);
        let opcode = match name {
            "add" => Opcode::Add,
            "sub" => Opcode::Sub,
            _ => Opcode::Mul,
        };
        let sign = if sign == "s" { Sign::Signed } else { Sign::Unsigned };
        Some(CheckedArithmetic { opcode, sign, operands: [call.operand(0), call.operand(1)] })
    }
}

impl Condition {
    pub fn negated(self) -> Condition {
        Condition { value: self.value, is: !self.is }
    }

    /// The same claim about the value under any `not`, and under the widening, `llvm.expect` and
    /// test against zero that C puts around a truth value.
    fn unwrapped(mut self) -> Condition {
        for _ in 0..MOST_PARTS {
            let value = self.value;
            self = if value.is(Opcode::Xor) && value.operand(1).as_int() == Some(-1) {
                Condition { value: value.operand(0), is: !self.is }
            } else if let Some((predicate, tested, zero)) = value.as_comparison()
                && matches!(predicate, Predicate::Equal | Predicate::NotEqual)
                && zero.as_int() == Some(0)
                && let Some(value) = truth_value(tested)
            {
                Condition { value, is: self.is == (predicate == Predicate::NotEqual) }
            } else {
                break;
            };
        }
        self
    }

    /// The two halves, if this says that both of two things hold.
    fn halves(self) -> Option<[Condition; 2]> {
        let part = |index| Condition { value: self.value.operand(index), is: self.is };
        let constant = |index| self.value.operand(index).as_int().map(|bit| bit != 0);
        match self.value.opcode()? {
            Opcode::And if self.is => Some([part(0), part(1)]),
            Opcode::Or if !self.is => Some([part(0), part(1)]),
            Opcode::Select if constant(2) == Some(!self.is) => {
                Some([Condition { is: true, ..part(0) }, part(1)])
            }
            Opcode::Select if constant(1) == Some(!self.is) => {
                Some([Condition { is: false, ..part(0) }, part(2)])
            }
            _ => None,
        }
    }

    /// Conditions that all hold exactly when this one does, in the order of evaluation: a later
    /// one may be poison where an earlier one fails.
    pub fn parts(self) -> Conditions {
        let (mut parts, mut stack) = (Conditions::new(), Conditions::from_elem(self, 1));
        while let Some(next) = stack.pop().map(Condition::unwrapped) {
            match next.halves().filter(|_| parts.len() + stack.len() + 1 < MOST_PARTS) {
                Some([first, second]) => stack.extend([second, first]),
                None => parts.push(next),
            }
        }
        parts
    }

    /// The comparison that holds when this condition does.
    pub fn comparison(self) -> Option<(Predicate, Value, Value)> {
        let (predicate, a, b) = self.value.as_comparison()?;
        Some((if self.is { predicate } else { predicate.inverse() }, a, b))
    }

    /// This condition as an inequality.
    pub fn inequality(self) -> Option<Inequality> {
        let (Predicate::Ordered(sign, order), a, b) = self.comparison()? else { return None };
        let (lesser, greater) =
            if matches!(order, Order::Less | Order::LessOrEqual) { (a, b) } else { (b, a) };
        let strict = matches!(order, Order::Less | Order::Greater);
        Some(Inequality { sign, lesser, greater, gap: strict.into() })
    }
}

/// `lesser + gap <= greater`, where `gap` is 0 or 1.
#[derive(Clone, Copy)]
pub struct Inequality {
    pub sign: Sign,
    pub lesser: Value,
    pub greater: Value,
    pub gap: i128,
}

/// The `i1` that a wider integer holds.
pub fn truth_value(mut value: Value) -> Option<Value> {
    for _ in 0..4 {
        if value.ty().int_width() == Some(1) {
            return Some(value);
        }
        let keeps = value.is(Opcode::ZExt)
            || value.is(Opcode::SExt) && value.operand(0).ty().int_width() != Some(1)
            || value.intrinsic() == Some("expect");
        value = keeps.then(|| value.operand(0))?;
    }
    None
}

/// The condition under which the branch that ends `from` goes to `to`. `None` too if that
/// edge has been split since the caller's snapshot.
pub fn on_edge(from: Block, to: Block) -> Option<Condition> {
    let branch = from.terminator().as_branch().filter(|b| b.if_true != b.if_false)?;
    let is = [true, false].into_iter().find(|&way| branch.target(way) == to)?;
    Some(Condition { value: branch.condition, is })
}

/// The condition that holds in `block` because of the only edge into it, and where it is tested.
pub fn on_entry(flow: &Flow, block: Block) -> Option<(Block, Condition)> {
    let &[from] = flow.predecessors(block) else { return None };
    Some((from, on_edge(from, block)?))
}
