//! From polynomials and guards back to instructions, before a loop.
//!
//! Nothing made here can trap, and nothing carries a flag. Operands that may be poison are frozen,
//! each once, so that all tests of a guard see the same value.

use crate::analysis::flow::LoopId;
use crate::analysis::range::{Atom, AtomId, Guard, Interval, Limits, Model, Poly};
use crate::llvm::{Builder, Map, Opcode, Order, Predicate, Sign, Type, Value};

/// Comparisons that do not fit 64 bits are made in this many, where no guard can limit them.
const WIDE: u32 = 128;
/// The bits of those that may be used: an interval that reaches 2^127 - 1 is unbounded.
const WIDE_BITS: u32 = 126;

/// Whether [`Expander::poly`] can compute `poly` before the loop, with no guard to help.
pub fn can_expand(model: &Model, poly: &Poly, l: LoopId) -> bool {
    model.is_invariant(poly, l) && Limits::before(l).can_compute(model, poly, WIDE_BITS)
}

/// Copies `inst` to before `at`, where it may run although the original would not have.
pub fn speculate(inst: Value, at: Value, operand: impl FnMut(Value) -> Value) -> Value {
    let operands: Vec<Value> = inst.operands().map(operand).collect();
    let copy = inst.clone_before(at);
    operands.into_iter().enumerate().for_each(|(n, operand)| copy.set_operand(n, operand));
    copy.drop_ub_promises();
    copy.copy_line_from(at);
    copy
}

pub struct Expander<'m, 'a> {
    model: &'m Model<'a>,
    scope: LoopId,
    at: Value,
    limits: Limits,
    freezes: bool,
    /// The stand-ins, before the loop, for instructions inside it.
    copies: Map<Value, Value>,
    operands: Map<Value, Value>,
    atoms: Map<AtomId, Value>,
    polys: Map<(Poly, Type), Value>,
    guards: Map<Guard, Value>,
}

impl<'m, 'a> Expander<'m, 'a> {
    /// Builds before `at`, which stands before the loop `scope`.
    pub fn new(model: &'m Model<'a>, scope: LoopId, at: Value) -> Self {
        Expander {
            model,
            scope,
            at,
            limits: Limits::before(scope),
            freezes: true,
            copies: Map::default(),
            operands: Map::default(),
            atoms: Map::default(),
            polys: Map::default(),
            guards: Map::default(),
        }
    }

    /// For results that replace a value that was made from the same operands, and so was poison
    /// whenever they are.
    pub fn without_freezing(self) -> Self {
        Expander { freezes: false, ..self }
    }

    /// Goes on before `at`, which the place so far has to dominate.
    pub fn move_to(&mut self, at: Value) {
        self.at = at;
    }

    pub fn builder(&self) -> Builder {
        Builder::before(self.at)
    }

    /// Says that `copy` stands for an instruction of the loop.
    pub fn stand_in(&mut self, original: Value, copy: Value) {
        self.copies.insert(original, copy);
    }

    /// An invariant value, with the instructions copied that compute it inside the loop.
    pub fn value(&mut self, value: Value) -> Value {
        if !self.model.context.flow.defines(self.scope, value) {
            return value;
        }
        if let Some(&copy) = self.copies.get(&value) {
            return copy;
        }
        let copy = speculate(value, self.at, |operand| self.value(operand));
        self.copies.insert(value, copy);
        copy
    }

    /// An invariant as an integer that is not poison.
    fn operand(&mut self, value: Value) -> Value {
        if let Some(&known) = self.operands.get(&value) {
            return known;
        }
        let (mut operand, builder) = (self.value(value), self.builder());
        if value.ty().is_pointer() {
            let width = self.model.width(value).expect("a read has a width");
            operand = builder.cast(Opcode::PtrToInt, operand, builder.int_type(width));
        }
        let operand = if self.freezes { builder.freeze(operand) } else { operand };
        self.operands.insert(value, operand);
        operand
    }

    /// The polynomial modulo the size of the integer type `ty`.
    pub fn poly(&mut self, poly: &Poly, ty: Type) -> Value {
        assert!(poly.is_known());
        if let Some(&known) = self.polys.get(&(poly.clone(), ty)) {
            return known;
        }
        let builder = self.builder();
        let sum = if poly.constant_term() != 0 && poly.as_constant().is_none() {
            builder.add(self.poly(&poly.without_constant(), ty), ty.constant(poly.constant_term()))
        } else {
            let mut terms: Vec<_> = poly.terms().collect();
            terms.sort_by_key(|&(_, c)| c < 0);
            terms.into_iter().fold(ty.constant(0), |sum, (monomial, c)| {
                let product =
                    monomial.atoms().map(|a| self.atom(a, ty)).reduce(|a, b| builder.mul(a, b));
                let term = builder.mul(product.unwrap_or(ty.constant(1)), ty.constant(c.abs()));
                if c < 0 { builder.sub(sum, term) } else { builder.add(sum, term) }
            })
        };
        self.polys.insert((poly.clone(), ty), sum);
        sum
    }

    fn atom(&mut self, id: AtomId, ty: Type) -> Value {
        let (model, builder) = (self.model, self.builder());
        let word = builder.int_type(64);
        match model.atom(id) {
            Atom::Read(value, sign) => builder.resize(self.operand(*value), ty, *sign),
            Atom::Start(load) => builder.resize(self.operand(*load), ty, Sign::Unsigned),
            Atom::Max(a, b) if self.limits.interval(model, &(a - b)).low >= 0 => self.poly(a, ty),
            Atom::Max(a, b) => {
                let fits = |sign: &Sign| {
                    [a, b].iter().all(|p| self.limits.interval(model, p).fits(64, *sign))
                };
                let Some(sign) = Sign::BOTH.into_iter().find(fits) else {
                    let first = self.guard(&Guard::Test(a - b));
                    return builder.select(first, self.poly(a, ty), self.poly(b, ty));
                };
                let name = if sign == Sign::Signed { "smax" } else { "umax" };
                let greater = self
                    .once(id, |this| builder.intrinsic(name, &[a, b].map(|p| this.poly(p, word))));
                builder.resize(greater, ty, sign)
            }
            Atom::Wrapped(a, width) => {
                let whole = self.poly(a, word);
                let mask = word.constant(Interval::of_type(*width, Sign::Unsigned).high);
                builder.resize(builder.and(mask, whole), ty, Sign::Unsigned)
            }
            Atom::Power(a) => {
                let amount = builder.and(self.poly(a, word), word.constant(63));
                builder.resize(
                    builder.binary(Opcode::Shl, word.constant(1), amount),
                    ty,
                    Sign::Unsigned,
                )
            }
            Atom::Quotient(a, b) => {
                builder.resize(self.once(id, |this| this.quotient(a, b)), ty, Sign::Unsigned)
            }
            Atom::Iteration(_) | Atom::Travel(..) => panic!("an iteration is not invariant"),
        }
    }

    /// The 64 bits of an atom, which `make` computes the first time.
    fn once(&mut self, id: AtomId, make: impl FnOnce(&mut Self) -> Value) -> Value {
        let value = self.atoms.get(&id).copied().unwrap_or_else(|| make(self));
        self.atoms.insert(id, value);
        value
    }

    fn quotient(&mut self, a: &Poly, b: &Poly) -> Value {
        let builder = self.builder();
        let word = builder.int_type(64);
        let (dividend, mut divisor) = (self.poly(a, word), self.poly(b, word));
        if b.as_constant().is_none_or(|divisor| divisor < 1) {
            // Whatever the intervals say, the division must not trap.
            let signed = self.limits.interval(self.model, b).low < 0;
            let name = if signed { "smax" } else { "umax" };
            divisor = builder.intrinsic(name, &[builder.freeze(divisor), word.constant(1)]);
        }
        builder.binary(Opcode::UDiv, dividend, divisor)
    }

    /// Whether `poly` is not negative.
    fn test(&mut self, poly: &Poly) -> Value {
        let builder = self.builder();
        if self.limits.interval(self.model, poly).low >= 0 {
            return builder.boolean(true);
        }
        let fitting = |width, bits| Some((width, self.limits.sides(self.model, poly, bits)?));
        let (width, sides) =
            fitting(64, 64).or_else(|| fitting(WIDE, WIDE_BITS)).expect("the plan made tests fit");
        let ty = builder.int_type(width);
        let order = if sides.strict { Order::Greater } else { Order::GreaterOrEqual };
        let (left, right) = (self.poly(&sides.left, ty), self.poly(&sides.right, ty));
        builder.compare(Predicate::Ordered(sides.sign, order), left, right)
    }

    fn within(&mut self, atom: AtomId, interval: Interval) -> Value {
        let builder = self.builder();
        let word = builder.int_type(64);
        let offset = builder.sub(self.poly(&atom.into(), word), word.constant(interval.low));
        let size = word.constant(interval.high - interval.low + 1);
        builder.compare(Predicate::Ordered(Sign::Unsigned, Order::Less), offset, size)
    }

    /// Evaluates a guard that [`Limits::fit`] gave. What is expanded afterwards may rely on its
    /// limits, and is then meaningful only where the guard is true.
    pub fn guard(&mut self, guard: &Guard) -> Value {
        self.limits = self.limits.under(guard);
        if let Some(&known) = self.guards.get(guard) {
            return known;
        }
        let builder = self.builder();
        let value = match guard {
            Guard::Test(poly) => self.test(poly),
            Guard::Within(atom, interval) => self.within(*atom, *interval),
            Guard::Holds(condition) => {
                let value = self.operand(condition.value);
                if condition.is { value } else { builder.not(value) }
            }
            Guard::All(parts) => {
                parts.iter().fold(builder.boolean(true), |all, p| builder.and(all, self.guard(p)))
            }
            Guard::Any(options) => options.iter().fold(builder.boolean(false), |any, option| {
                builder.or(any, self.in_isolation(option))
            }),
        };
        self.guards.insert(guard.clone(), value);
        value
    }

    /// Evaluates one option. What it computes under limits of its own is of no use to others.
    fn in_isolation(&mut self, option: &Guard) -> Value {
        let saved =
            (self.limits.clone(), self.atoms.clone(), self.polys.clone(), self.guards.clone());
        let value = self.guard(option);
        (self.limits, self.atoms, self.polys, self.guards) = saved;
        value
    }
}
