//! Multiplies, divides and prints large numbers, and takes a modular power.

use crate_workloads::{noise, repeat};
use num_bigint::BigUint;

fn main() {
    let number = |words, seed| BigUint::new(noise(seed).take(words).collect());
    let (a, b, modulus) = (number(1500, 1), number(1100, 2), number(32, 3) * 2u32 + 1u32);
    repeat(|| ((&a * &a / &b).to_string(), b.modpow(&(&a % &modulus), &modulus)));
}
