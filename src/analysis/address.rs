//! An address as a base pointer plus a sum of scaled integers, so that `a[i + 1]` in one iteration
//! and `a[i]` in the next are seen to be the same place.
//!
//! The sum is taken modulo the pointer's width. An extension moves inside an addition only under
//! the flag that rules out wrapping. If that flag is broken the address is poison, so the form is
//! exact for every access that really runs.

use crate::llvm::{Flag, Function, Opcode, Sign, Value};
use smallvec::SmallVec;
use std::hash::{BuildHasher, Hash, Hasher};

/// How many instructions of one address are looked into. A stencil's index takes about ten.
const MOST_STEPS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term {
    pub value: Value,
    /// How a value narrower than the pointer is widened.
    pub extension: Option<Sign>,
    pub scale: i64,
}

#[derive(Clone)]
pub struct Address {
    pub base: Value,
    /// In the order found, which equality ignores. No scale is zero.
    pub terms: SmallVec<[Term; 2]>,
    pub offset: i64,
    /// The pointer's width, or 0 if it is more than an address. Then it has no terms or offset.
    pub width: u32,
}

impl Address {
    pub fn of(function: &Function, pointer: Value) -> Address {
        let width = function.width(pointer.ty()).filter(|&width| width <= 64).unwrap_or(0);
        let mut address = Address { base: pointer, terms: SmallVec::new(), offset: 0, width };
        let mut steps = if width == 0 { 0 } else { MOST_STEPS };
        while steps > 0
            && let Some((constant, indices)) = function.gep_offset(address.base)
            && address.base.operands().skip(1).all(|i| i.ty().int_width() <= Some(width))
        {
            steps -= 1;
            address.shift(constant as i64);
            for (value, scale) in indices {
                let extension = (value.ty().int_width() < Some(width)).then_some(Sign::Signed);
                address.add(Term { value, extension, scale: scale as i64 }, &mut steps);
            }
            address.base = address.base.operand(0);
        }
        address
    }

    /// The values that the address is made of.
    pub fn leaves(&self) -> impl Iterator<Item = Value> {
        std::iter::once(self.base).chain(self.terms.iter().map(|term| term.value))
    }

    /// The address with each leaf replaced, all at once.
    pub fn substitute(&self, function: &Function, replace: impl Fn(Value) -> Value) -> Address {
        let mut address = Address::of(function, replace(self.base));
        address.shift(self.offset);
        let mut steps = MOST_STEPS;
        for &term in &self.terms {
            address.add(Term { value: replace(term.value), ..term }, &mut steps);
        }
        address
    }

    /// Whether `size` bytes from here and `other_size` bytes from `other` have a byte in common,
    /// where the two differ by a constant.
    pub fn overlaps(&self, size: u64, other: &Address, other_size: u64) -> Option<bool> {
        let distance = i128::from(self.wrap(other.offset.wrapping_sub(self.offset)));
        let small = size.max(other_size) < 1 << self.width.saturating_sub(2);
        (small && self.has_parts_of(other))
            .then(|| -i128::from(other_size) < distance && distance < size.into())
    }

    fn has_parts_of(&self, other: &Address) -> bool {
        self.base == other.base
            && self.terms.len() == other.terms.len()
            && self.terms.iter().all(|term| other.terms.contains(term))
    }

    fn wrap(&self, number: i64) -> i64 {
        let unused = 64 - self.width.max(1);
        number << unused >> unused
    }

    fn shift(&mut self, bytes: i64) {
        self.offset = self.wrap(self.offset.wrapping_add(bytes));
    }

    /// The recursion is no deeper than `steps`.
    fn add(&mut self, term: Term, steps: &mut usize) {
        if let Some(number) = constant(term.value, term.extension) {
            return self.shift(number.wrapping_mul(term.scale));
        }
        if *steps > 0
            && let Some(parts) = parts(term)
        {
            *steps -= 1;
            return parts.into_iter().for_each(|part| self.add(part, steps));
        }
        let is_like = |old: &Term| (old.value, old.extension) == (term.value, term.extension);
        let old = self.terms.iter().position(is_like).map_or(0, |n| self.terms.remove(n).scale);
        let scale = self.wrap(old.wrapping_add(term.scale));
        if scale != 0 {
            self.terms.push(Term { scale, ..term });
        }
    }
}

fn constant(value: Value, extension: Option<Sign>) -> Option<i64> {
    let unsigned = extension == Some(Sign::Unsigned);
    if unsigned { value.as_unsigned() } else { value.as_int() }.map(|number| number as i64)
}

/// Terms over the operands of a term's value, with the same sum.
fn parts(term: Term) -> Option<Vec<Term>> {
    let Term { value, extension, scale } = term;
    let part = |n, factor: i64| Term {
        value: value.operand(n),
        extension,
        scale: scale.wrapping_mul(factor),
    };
    let widened = |sign| vec![Term { extension: Some(sign), ..part(0, 1) }];
    let exact = extension.is_none_or(|sign| value.has(sign.no_wrap()));
    Some(match value.opcode()? {
        Opcode::SExt if extension != Some(Sign::Unsigned) => widened(Sign::Signed),
        Opcode::ZExt if value.has(Flag::NonNegative) => widened(Sign::Signed),
        Opcode::ZExt => widened(Sign::Unsigned),
        Opcode::Or if value.has(Flag::Disjoint) => vec![part(0, 1), part(1, 1)],
        Opcode::Add if exact => vec![part(0, 1), part(1, 1)],
        Opcode::Sub if exact => vec![part(0, 1), part(1, -1)],
        Opcode::Mul if exact => {
            let scaled = |n: usize| Some(part(n, constant(value.operand(1 - n), extension)?));
            vec![scaled(0).or_else(|| scaled(1))?]
        }
        Opcode::Shl if exact => {
            vec![part(0, 1 << value.operand(1).as_unsigned().filter(|&n| n < 63)?)]
        }
        _ => return None,
    })
}

impl PartialEq for Address {
    fn eq(&self, other: &Address) -> bool {
        self.offset == other.offset && self.has_parts_of(other)
    }
}

impl Eq for Address {}

impl Hash for Address {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.base, self.offset, hash_in_any_order(&self.terms)).hash(state);
    }
}

pub fn hash_in_any_order<T: Hash>(items: &[T]) -> u64 {
    items.iter().map(|item| rustc_hash::FxBuildHasher.hash_one(item)).fold(0, u64::wrapping_add)
}
