//! Instructions that are no polynomial in their operands. Each becomes an atom with a promise.

use super::Forms;
use crate::arith::Sign::{Signed, Unsigned};
use crate::arith::{Fact, Interval, Known, Poly, Sign};
use crate::llvm::{Flag, Opcode, Value};

impl Forms<'_> {
    /// The reading that is natural to a division, shift, mask, minimum or maximum.
    pub(super) fn nonlinear(&mut self, value: Value, width: u32) -> Option<Poly> {
        let opcode = value.opcode()?;
        let sign = match opcode {
            Opcode::SDiv | Opcode::SRem | Opcode::AShr => Signed,
            _ => Unsigned,
        };
        match opcode {
            Opcode::UDiv | Opcode::SDiv | Opcode::URem | Opcode::SRem => {
                Some(self.division(value, sign, matches!(opcode, Opcode::UDiv | Opcode::SDiv)))
            }
            Opcode::LShr | Opcode::AShr => Some(self.right_shift(value, sign, width)),
            Opcode::And if width > 1 => Some(self.mask(value, width)),
            Opcode::Call => self.clamp(value, width),
            _ => None,
        }
    }

    fn both_operands(&mut self, value: Value, sign: Sign) -> [Poly; 2] {
        [0, 1].map(|index| self.reading(value.operand(index), sign))
    }

    fn division(&mut self, value: Value, sign: Sign, is_quotient: bool) -> Poly {
        let [a, b] = self.both_operands(value, sign);
        // An unsigned division that ran had a divisor of at least 1. A signed one rounds down,
        // as the facts say, only for operands that are not negative.
        let needs = if sign == Signed { vec![a.clone(), &b - 1] } else { Vec::new() };
        self.read(value, sign, |x| {
            let mut known = Known::default();
            let bounds = if is_quotient {
                known = Known::quotient(x, &a, &b, &needs);
                vec![x.clone()]
            } else {
                vec![x.clone(), &b - 1 - x, &a - x]
            };
            known.facts.extend(bounds.into_iter().map(|poly| Fact::given(poly, needs.clone())));
            known
        })
    }

    fn right_shift(&mut self, value: Value, sign: Sign, width: u32) -> Poly {
        let (shifted, amount) = (value.operand(0), value.operand(1));
        // A shift left and back is a truncation and an extension.
        if let Some(bits) = amount.as_unsigned().filter(|&bits| bits < width.into())
            && shifted.is(Opcode::Shl)
            && shifted.operand(1) == amount
        {
            let kept = width - bits as u32;
            let residue = self.residue(shifted.operand(0)).modulo(kept);
            let range = Some(Interval::of_type(kept, sign));
            return self.read(value, sign, |_| Known::wrapping(residue, range));
        }
        let (a, amount) = (self.reading(shifted, sign), self.reading(amount, Unsigned));
        let b = self.terms.symbols.power(amount);
        self.read(value, sign, |x| {
            if value.has(Flag::Exact) {
                Known::of_facts([&a - &b * x, &b * x - &a])
            } else {
                Known::quotient(x, &a, &b, &[])
            }
        })
    }

    fn mask(&mut self, value: Value, width: u32) -> Poly {
        let [a, b] = self.both_operands(value, Unsigned);
        let all = (1 << width) - 1;
        // A mask of 32 low bits or more is how LLVM spells a truncation and an extension.
        let low_bits = b.as_constant().filter(|&m| m & (m + 1) == 0 && m >= u32::MAX.into());
        if let Some(mask) = low_bits {
            let residue = self.residue(value.operand(0)).modulo(mask.count_ones());
            let range = Some(Interval::new(0, mask));
            return self.read(value, Unsigned, |_| Known::wrapping(residue, range));
        }
        self.read(value, Unsigned, |x| match b.as_constant() {
            // Clearing a few low bits loses at most their value.
            Some(mask) if mask > all / 2 => Known::of_facts([&a - x, x - &a + (all - mask)]),
            Some(mask) if mask > u32::MAX.into() => Known::of_facts([&a - x]),
            _ => Known::of_facts([&b - x, &a - x]),
        })
    }

    fn clamp(&mut self, value: Value, width: u32) -> Option<Poly> {
        let name = value.intrinsic()?;
        let (sign, way) = match name {
            "smax" => (Signed, 1),
            "smin" => (Signed, -1),
            "umax" | "usub.sat" => (Unsigned, 1),
            "umin" | "uadd.sat" => (Unsigned, -1),
            _ => return None,
        };
        let [a, b] = self.both_operands(value, sign);
        let (a, b) = match name {
            "usub.sat" => (a - b, 0.into()),
            "uadd.sat" => (a + b, Interval::of_type(width, sign).high.into()),
            _ => (a, b),
        };
        Some(self.read(value, sign, |x| Known::extreme(x, a, b, way)))
    }
}
