//! Overflow-checked index arithmetic (base + i * 2, then + 1) feeding ordinary bounds checks.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

// What `+` and `*` become under -Coverflow-checks; plain arithmetic in the unchecked build.
#[inline(always)]
fn add(a: usize, b: usize) -> usize {
    if cfg!(unchecked) { a.wrapping_add(b) } else { a.strict_add(b) }
}

#[inline(always)]
fn mul(a: usize, b: usize) -> usize {
    if cfg!(unchecked) { a.wrapping_mul(b) } else { a.strict_mul(b) }
}

#[allow(clippy::needless_range_loop, reason = "the indexing is what is measured")]
#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(power: &mut [f32], iq: &[f32], base: usize, n: usize) {
    for i in 0..n {
        let re = add(base, mul(i, 2));
        let im = add(re, 1);
        at_mut!(power, i) = at!(iq, re) * at!(iq, re) + at!(iq, im) * at!(iq, im);
    }
}

fn main() {
    let (base, n) = (10, 12000);
    let mut iq: Vec<f32> = noise(base + 2 * n, 1).map(|v| (v % 200) as f32 - 100.0).collect();
    let mut power = vec![0f32; n];
    if short() {
        iq.truncate(15001);
    }
    let results =
        repeat(|| kernel(black_box(&mut power), black_box(&iq), black_box(base), black_box(n)));
    report(results, &[&power, &iq]);
}
