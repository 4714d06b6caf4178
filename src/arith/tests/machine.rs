//! Lowered code, run on machine integers: `fit`, `lower`, `exact` and `long_division`.

use super::world::{Point, World, small};
use crate::arith::*;
use num_bigint::BigInt;
use num_integer::Integer;
use std::rc::Rc;

/// Computes as the machine would, and panics where it would trap or give poison.
pub struct Processor<'p> {
    point: &'p Point,
    machine: Machine,
    /// Each result's bits, unsigned, and its width.
    results: Vec<(BigInt, u32)>,
}

pub const MACHINES: [Machine; 3] = [
    Machine { multiplies: 128, divides: 64, shifts: 64 },
    Machine { multiplies: 64, divides: 32, shifts: 32 },
    Machine { multiplies: 0, divides: 0, shifts: 0 },
];

impl<'p> Processor<'p> {
    pub fn new(point: &'p Point, machine: Machine) -> Self {
        Processor { point, machine, results: Vec::new() }
    }

    fn put(&mut self, number: BigInt, width: u32) -> usize {
        self.results.push((number.mod_floor(&(BigInt::from(1) << width)), width));
        self.results.len() - 1
    }

    pub fn read(&self, value: usize, sign: Sign) -> BigInt {
        let (bits, width) = &self.results[value];
        let is_negative = sign == Sign::Signed && bits.bit((width - 1).into());
        bits - (BigInt::from(u8::from(is_negative)) << width)
    }

    pub fn is_set(&self, bit: usize) -> bool {
        self.results[bit] == (1.into(), 1)
    }
}

impl Emitter for Processor<'_> {
    type Value = usize;

    fn constant(&mut self, number: i128, width: u32) -> usize {
        self.put(number.into(), width)
    }

    fn leaf(&mut self, atom: AtomId, width: u32) -> usize {
        self.put(self.point.0[atom.index()].clone(), width)
    }

    fn apply(&mut self, operation: Operation, a: usize, b: usize) -> usize {
        use Operation::*;
        let width = self.results[a].1;
        assert_eq!(width, self.results[b].1);
        let sign = match operation {
            Max(sign) | Greater(sign) | AtLeast(sign) => sign,
            _ => Sign::Unsigned,
        };
        let (a, b) = (self.read(a, sign), self.read(b, sign));
        match operation {
            Mul => assert!(width <= self.machine.multiplies || b.magnitude().count_ones() == 1),
            Divide => assert!(width <= self.machine.divides),
            ShiftLeft | ShiftRight => assert!(b < width.into()),
            _ => {}
        }
        let result = match operation {
            Add => a + b,
            Sub => a - b,
            Mul => a * b,
            And => a & b,
            Or => a | b,
            ShiftLeft => a << small(&b),
            ShiftRight => a >> small(&b),
            Divide => a / b,
            Max(_) => a.max(b),
            Greater(_) => return self.constant((a > b).into(), 1),
            AtLeast(_) => return self.constant((a >= b).into(), 1),
        };
        self.put(result, width)
    }

    fn checked(&mut self, operation: Operation, sign: Sign, [a, b]: [usize; 2]) -> [usize; 2] {
        assert!(self.machine.multiplies >= 128);
        let (x, y, value) = (self.read(a, sign), self.read(b, sign), self.apply(operation, a, b));
        let whole = if matches!(operation, Operation::Add) { x + y } else { x * y };
        [value, self.constant((self.read(value, sign) == whole).into(), 1)]
    }

    fn select(&mut self, bit: usize, a: usize, b: usize) -> usize {
        if self.is_set(bit) { a } else { b }
    }

    fn not(&mut self, bit: usize) -> usize {
        self.constant((!self.is_set(bit)).into(), 1)
    }

    fn resize(&mut self, value: usize, width: u32, sign: Sign) -> usize {
        self.put(self.read(value, sign), width)
    }
}

/// A few leaves of the usual widths, and atoms made from them.
pub fn wide_world(seed: u64) -> World {
    let mut world = World::new(seed);
    for _ in 0..3 {
        let width = [8, 32, 64, 64][world.rng.usize(..4)];
        world.leaf(width, 0);
    }
    (0..world.rng.u8(..3)).for_each(|_| world.derive());
    world
}

#[test]
fn a_fitted_guard_is_true_only_where_the_guard_is() {
    let (mut held, mut agreed) = (0, 0);
    for seed in 0..3000 {
        let (mut world, machine) = (wide_world(seed), MACHINES[seed as usize % 3]);
        // The first leaf may be known to lie in a short range, which a limit may then miss.
        let (first, guard) = (world.leaves[0], world.guard(2));
        let (low, whole) = (small(&world.edge_point().0[0]), world.symbols.total(first).interval);
        let known = if seed % 4 == 0 { Interval::new(low, low + 3).meet(whole) } else { whole };
        let limits = Limits::new(Rc::new(vec![known]), machine, 12);
        let Some(fitted) = limits.fit(&world.symbols, guard.clone()) else { continue };
        for _ in 0..24 {
            let sample = world.edge_point();
            let mut values: Vec<i128> = sample.0[..3].iter().map(small).collect();
            values[0] = values[0].clamp(known.low, known.high);
            let point = world.point(&values);
            let mut code =
                Lowering::new(Processor::new(&point, machine), &world.symbols, limits.clone());
            let bit = code.guard(&fitted);
            let is_true = code.emitter.is_set(bit);
            assert!(!is_true || point.passes(&guard), "{seed}: {guard:?} at {point:?}");
            held += usize::from(point.passes(&guard));
            agreed += usize::from(is_true);
        }
    }
    assert!(2 * agreed > held && agreed > 5000, "{agreed} of {held}");
}

#[test]
fn what_can_be_computed_is_right_modulo_its_type() {
    let mut computed = 0;
    for seed in 0..3000 {
        let (mut world, machine) = (wide_world(seed), MACHINES[seed as usize % 3]);
        let (poly, plain) = (world.poly(), Limits::new(Rc::default(), machine, 12));
        let mut tested = plain.clone();
        let guard = match plain.can_compute(&world.symbols, &poly) {
            true => Guard::TRUE,
            false if tested.make_computable(&world.symbols, &poly) => tested.guard(),
            false => continue,
        };
        for _ in 0..12 {
            let point = world.edge_point();
            let mut code =
                Lowering::new(Processor::new(&point, machine), &world.symbols, plain.clone());
            let (bit, value) = (code.guard(&guard), code.poly(&poly, 64));
            if code.emitter.is_set(bit) {
                let expected = point.of(&poly).mod_floor(&(BigInt::from(1) << 64));
                assert_eq!(code.emitter.read(value, Sign::Unsigned), expected, "{seed}: {point:?}");
                computed += 1;
            }
        }
    }
    assert!(computed > 10_000, "{computed}");
}

#[test]
fn known_intervals_spare_a_guard_its_limits() {
    let mut symbols = Symbols::default();
    let [a, b, c] = [(); 3].map(|()| Poly::from(symbols.leaf(64, Sign::Unsigned, 0)));
    let test = Guard::Test(c - a * b);
    let fit = |known| Limits::new(Rc::new(known), MACHINES[1], 12).fit(&symbols, test.clone());
    assert_eq!(fit(vec![Interval::new(0, 1000); 2]), Some(test.clone()));
    assert_eq!(fit(Vec::new()).unwrap().leaves().len(), 3);
}

#[test]
fn a_product_is_refused_only_if_it_overflows() {
    for sign in Sign::BOTH {
        let mut world = World::new(0);
        let leaves = [(); 3].map(|()| world.symbols.leaf(64, sign, 0));
        let [a, b, c] = leaves.map(|leaf| Poly::from(world.adopt(leaf)));
        let limits = Limits::new(Rc::default(), MACHINES[0], 12);
        let fitted = limits.fit(&world.symbols, Guard::Test(c - a * b - 3)).unwrap();
        for (a, b, expected) in [(1 << 60, 2, true), (1, 1 << 61, true), (1 << 32, 1 << 32, false)]
        {
            let point = world.point(&[a, b, 1 << 62]);
            let processor = Processor::new(&point, MACHINES[0]);
            let mut code = Lowering::new(processor, &world.symbols, limits.clone());
            let bit = code.guard(&fitted);
            assert_eq!(code.emitter.is_set(bit), expected);
        }
    }
}

#[test]
fn a_limit_is_not_fooled_by_the_low_bits_of_a_huge_atom() {
    let mut world = World::new(0);
    let leaves = [64, 8, 64].map(|width| world.symbols.leaf(width, Sign::Unsigned, 0));
    let [x, y, z] = leaves.map(|leaf| Poly::from(world.adopt(leaf)));
    let huge = world.symbols.max(&x * 4 + y, x * 4 + 7);
    let (guard, limits) = (Guard::Test(z - huge), Limits::new(Rc::default(), MACHINES[0], 12));
    let fitted = limits.fit(&world.symbols, guard).unwrap();
    for (x, expected) in [(1, true), (1 << 62, false)] {
        let point = world.point(&[x, 0, 100]);
        let mut code =
            Lowering::new(Processor::new(&point, MACHINES[0]), &world.symbols, limits.clone());
        let bit = code.guard(&fitted);
        assert_eq!(code.emitter.is_set(bit), expected);
    }
}

#[test]
fn facts_are_evaluated_exactly() {
    for seed in 0..1000 {
        let mut world = wide_world(seed);
        let fact = Fact::given(world.poly(), vec![world.poly()]);
        for _ in 0..8 {
            let point = world.edge_point();
            let mut processor =
                Processor::new(&point, Machine { multiplies: !0, divides: !0, shifts: !0 });
            let bit = exact::evaluate(&mut processor, &world.symbols, &fact);
            assert_eq!(processor.is_set(bit), point.keeps(&fact), "{seed}: {point:?}");
        }
    }
}

#[test]
fn long_division_is_exact() {
    let mut rng = fastrand::Rng::with_seed(1);
    let narrow = (1..256).flat_map(|divisor| (0..divisor).map(move |high| (8, high, divisor)));
    let wide = (0..20_000).map(|_| {
        let divisor = (rng.u64(..) >> rng.u32(..64) | u64::MAX >> rng.u32(..64)).max(1);
        (64, [rng.u64(..divisor), divisor - 1][rng.usize(..2)], divisor)
    });
    for (width, high, divisor) in narrow.chain(wide) {
        let point = Point(Vec::new());
        let mut processor =
            Processor::new(&point, Machine { multiplies: width, divides: width, shifts: width });
        let operands = [high, divisor, (divisor.leading_zeros() + width - 64).into()];
        let operands = operands.map(|number| processor.constant(number.into(), width));
        let quotient = long_division(&mut processor, operands, width);
        let expected = (u128::from(high) << width) / u128::from(divisor);
        assert_eq!(processor.read(quotient, Sign::Unsigned), expected.into(), "{high}, {divisor}");
    }
}
