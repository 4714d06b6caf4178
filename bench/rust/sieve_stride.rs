//! Sieve whose inner loop uses step_by with a stride that changes on every outer iteration.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(factors: &mut [u8], n: usize) -> usize {
    let mut primes = 0;
    for p in 2..n {
        if at!(factors, p) == 0 {
            primes += 1;
            for multiple in (p..n).step_by(p) {
                at_mut!(factors, multiple) += 1;
            }
        }
    }
    primes
}

fn main() {
    let n = 10000;
    let mut factors = vec![0u8; n];
    if short() {
        factors.truncate(6001);
    }
    let results = repeat(|| {
        factors.fill(0);
        kernel(black_box(&mut factors), black_box(n))
    });
    report(results, &[&factors]);
}
