//! What a guard costs, found by lowering it into a tally.

use super::thresholds::{GUARD_DIVISION_COST, HOISTED_SHARE, LATER_OPTIONS_SHARE};
use crate::analysis::flow::Loop;
use crate::analysis::range::Model;
use crate::arith::{AtomId, Emitter, Guard, Level, Lowering, Operation, Poly, Sign, Symbols};

#[derive(Clone, Copy, Default)]
pub struct Price {
    /// Each time that the loop is entered.
    pub work: f64,
    /// In instructions.
    pub size: f64,
}

/// The price of a guard that has been fitted, and of the polynomials that are computed with it.
pub fn price<'p>(
    model: &mut Model,
    l: &Loop,
    guard: &Guard,
    polys: impl IntoIterator<Item = &'p Poly>,
) -> Price {
    let polys = Vec::from_iter(polys);
    let first = |part: &Guard| {
        if let Guard::Any(options) = part { options[0].clone() } else { part.clone() }
    };
    let (full, quick) =
        (tally(model, l, guard, &polys), Guard::all(guard.parts().iter().map(first)));
    if quick == *guard {
        return full;
    }
    let least = tally(model, l, &quick, &polys).work;
    Price { work: least + LATER_OPTIONS_SHARE * (full.work - least), ..full }
}

fn tally(model: &mut Model, l: &Loop, guard: &Guard, polys: &[&Poly]) -> Price {
    let (limits, symbols) = (model.limits(), model.symbols());
    let tally = Tally { symbols, outer: l.depth - 1, price: Price::default() };
    let mut lowering = Lowering::new(tally, symbols, limits);
    let bits = lowering.conditions(guard);
    polys.iter().for_each(|poly| _ = lowering.poly(poly, 64));
    let tally = &mut lowering.emitter;
    bits.into_iter().for_each(|bit| _ = tally.charge(1.0, &[bit]));
    tally.price
}

#[derive(Clone, Copy, PartialEq)]
enum Operand {
    Constant(i128),
    Variable(Level),
}

struct Tally<'t> {
    symbols: &'t Symbols,
    /// The level of the loop around, out of which LLVM hoists what it can.
    outer: Level,
    price: Price,
}

impl Tally<'_> {
    fn charge(&mut self, cost: f64, operands: &[Operand]) -> Operand {
        let level = |operand: &Operand| match *operand {
            Operand::Constant(_) => None,
            Operand::Variable(level) => Some(level),
        };
        let Some(level) = operands.iter().filter_map(level).max() else { return operands[0] };
        self.price.work += if level < self.outer { cost * HOISTED_SHARE } else { cost };
        self.price.size += cost.min(2.0);
        Operand::Variable(level)
    }
}

impl Emitter for Tally<'_> {
    type Value = Operand;

    fn constant(&mut self, number: i128, _: u32) -> Operand {
        Operand::Constant(number)
    }

    fn leaf(&mut self, atom: AtomId, _: u32) -> Operand {
        Operand::Variable(self.symbols.level(atom))
    }

    fn apply(&mut self, operation: Operation, a: Operand, b: Operand) -> Operand {
        use {Operand::Constant, Operation::*};
        let cost = match (operation, a, b) {
            (Add | Or, Constant(0), other) | (And, Constant(1), other) => return other,
            (Add | Sub, other, Constant(0)) | (Mul, other, Constant(1)) => return other,
            (Divide, _, Constant(_)) => GUARD_DIVISION_COST / 2.0,
            (Divide, ..) => GUARD_DIVISION_COST,
            (Max(_), ..) => 2.5,
            // These take their operands from the flags.
            (And | Or, Operand::Variable(_), Operand::Variable(_)) => 2.0,
            _ => 1.0,
        };
        self.charge(cost, &[a, b])
    }

    fn checked(&mut self, _: Operation, _: Sign, operands: [Operand; 2]) -> [Operand; 2] {
        [self.charge(2.0, &operands); 2]
    }

    fn select(&mut self, bit: Operand, a: Operand, b: Operand) -> Operand {
        self.charge(2.0, &[bit, a, b])
    }

    fn not(&mut self, bit: Operand) -> Operand {
        bit
    }

    fn resize(&mut self, value: Operand, _: u32, _: Sign) -> Operand {
        value
    }
}
