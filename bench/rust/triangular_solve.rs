//! Triangular nest: the inner range starts just after the outer counter.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(x: &mut [u32], upper: &[u32], n: usize) {
    for row in (0..n).rev() {
        let mut sum = 0u32;
        for column in row + 1..n {
            sum = sum.wrapping_add(at!(upper, row * n + column).wrapping_mul(at!(x, column)));
        }
        at_mut!(x, row) = at!(x, row).wrapping_sub(sum);
    }
}

fn main() {
    let n = 120;
    let mut upper: Vec<u32> = noise(n * n, 1).collect();
    let mut x: Vec<u32> = noise(n, 2).collect();
    if short() {
        upper.truncate(n * (n - 1) - 1);
    }
    let results = repeat(|| kernel(black_box(&mut x), black_box(&upper), black_box(n)));
    report(results, &[&x]);
}
