//! Intervals of true integers, which may be unbounded at either end.

use std::ops::{Add, Mul};

/// How the bits of an integer are read.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Sign {
    Signed,
    Unsigned,
}

impl Sign {
    pub const BOTH: [Sign; 2] = [Sign::Signed, Sign::Unsigned];
}

/// `low..=high`. `i128::MIN` and `i128::MAX` stand for the two infinities.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

fn is_infinite(end: i128) -> bool {
    end == i128::MIN || end == i128::MAX
}

impl Interval {
    pub const EVERYTHING: Interval = Interval { low: i128::MIN, high: i128::MAX };
    pub const NATURAL: Interval = Interval { low: 0, high: i128::MAX };

    pub fn new(low: i128, high: i128) -> Interval {
        // A low end that overflowed upwards is a large number, not an infinity.
        Interval { low: low.min(1 << 126), high: high.max(-(1 << 126)) }
    }

    pub fn point(value: i128) -> Interval {
        Interval::new(value, value)
    }

    /// The values of an integer type of at most 126 bits.
    pub fn of_type(width: u32, sign: Sign) -> Interval {
        match sign {
            Sign::Signed => Interval::new(-(1 << (width - 1)), (1 << (width - 1)) - 1),
            Sign::Unsigned => Interval::new(0, (1 << width) - 1),
        }
    }

    pub fn contains(self, other: Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn fits(self, width: u32, sign: Sign) -> bool {
        Interval::of_type(width, sign).contains(self)
    }

    pub fn meets(self, other: Interval) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    /// The common part. Where there is none, this interval as it is.
    pub fn meet(self, other: Interval) -> Interval {
        let common = Interval::new(self.low.max(other.low), self.high.min(other.high));
        if common.low <= common.high { common } else { self }
    }

    /// The number of bits in the largest magnitude.
    pub fn bits(self) -> u32 {
        128 - self
            .low
            .saturating_add(1)
            .min(0)
            .unsigned_abs()
            .max(self.high.max(0) as u128)
            .leading_zeros()
    }
}

impl Add for Interval {
    type Output = Interval;

    fn add(self, other: Interval) -> Interval {
        let sum = |a: i128, b: i128, infinity| {
            if a == infinity || b == infinity { infinity } else { a.saturating_add(b) }
        };
        Interval::new(sum(self.low, other.low, i128::MIN), sum(self.high, other.high, i128::MAX))
    }
}

impl Mul for Interval {
    type Output = Interval;

    fn mul(self, other: Interval) -> Interval {
        let product = |a: i128, b: i128| {
            if let (Ok(a), Ok(b)) = (i64::try_from(a), i64::try_from(b)) {
                i128::from(a) * i128::from(b)
            } else if a == 0 || b == 0 || !is_infinite(a) && !is_infinite(b) {
                a.saturating_mul(b)
            } else if (a < 0) == (b < 0) {
                i128::MAX
            } else {
                i128::MIN
            }
        };
        let [a, b] = [self.low, self.high].map(|end| product(end, other.low));
        let [c, d] = [self.low, self.high].map(|end| product(end, other.high));
        Interval::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_products_hold_every_result() {
        let all = || (-4..=4).flat_map(|low| (low..=4).map(move |high| Interval::new(low, high)));
        for (a, b) in all().flat_map(|a| all().map(move |b| (a, b))) {
            for (x, y) in (a.low..=a.high).flat_map(|x| (b.low..=b.high).map(move |y| (x, y))) {
                assert!((a + b).contains(Interval::point(x + y)));
                assert!((a * b).contains(Interval::point(x * y)));
            }
        }
    }

    #[test]
    fn infinities_stay_infinite() {
        let counter = Interval::new(0, i128::MAX);
        assert_eq!((counter + Interval::point(-5)).high, i128::MAX);
        assert_eq!(counter * Interval::point(-1), Interval::new(i128::MIN, 0));
        assert_eq!(counter * Interval::point(0), Interval::point(0));
        let wide = Interval::of_type(64, Sign::Unsigned);
        assert_eq!((wide * wide + Interval::point(-1)).high, i128::MAX);
    }

    #[test]
    fn bits_count_the_magnitude() {
        assert_eq!(Interval::of_type(32, Sign::Signed).bits(), 31);
        assert_eq!(Interval::of_type(32, Sign::Unsigned).bits(), 32);
    }
}
