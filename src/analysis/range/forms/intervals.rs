//! Intervals of values that are not described: LLVM's, narrowed by arithmetic on the operands'.

use super::Forms;
use crate::arith::{Interval, Sign};
use crate::llvm::{Opcode, Value};

/// How far operands are followed.
const DEEPEST: u32 = 4;

impl Forms<'_> {
    /// What is known of a value that is not poison.
    pub(super) fn known_interval(&self, value: Value, sign: Sign) -> Interval {
        self.interval_within(
            value,
            sign,
            if value.intrinsic() == Some("abs") { DEEPEST } else { 0 },
        )
    }

    /// The same, at more cost.
    pub(super) fn narrowest_interval(&self, value: Value, sign: Sign) -> Interval {
        self.interval_within(value, sign, DEEPEST)
    }

    fn interval_within(&self, value: Value, sign: Sign, room: u32) -> Interval {
        let whole = Interval::of_type(self.width(value).expect("it is described"), sign);
        if value.ty().is_pointer() {
            return whole;
        }
        let (low, high) = self.context.function.known_range(value, sign);
        // A result that is congruent to the value, and within its type, is the value.
        let computed = room.checked_sub(1).and_then(|room| self.computed(value, room));
        Interval::new(low, high).meet(computed.filter(|&c| whole.contains(c)).unwrap_or(whole))
    }

    /// The results of an operation on true integers. It is poison if an operand is.
    fn computed(&self, value: Value, room: u32) -> Option<Interval> {
        let of = |n: usize, sign| {
            let operand = value.operand(n);
            self.width(operand).map(|_| self.interval_within(operand, sign, room))
        };
        let signed = |n| of(n, Sign::Signed);
        Some(match value.opcode()? {
            Opcode::ZExt => of(0, Sign::Unsigned)?,
            Opcode::SExt => signed(0)?,
            Opcode::Add => signed(0)? + signed(1)?,
            Opcode::Sub => signed(0)? + signed(1)? * Interval::point(-1),
            Opcode::Mul => signed(0)? * signed(1)?,
            Opcode::Call if value.intrinsic() == Some("abs") => {
                let Interval { low, high } = signed(0)?;
                Interval::new(0, high.max(-low))
            }
            _ => return None,
        })
    }
}
