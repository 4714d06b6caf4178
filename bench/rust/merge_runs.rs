//! Merge of two sorted runs: each cursor advances only when its element is the smaller.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[allow(clippy::needless_range_loop, reason = "the indexing is what is measured")]
#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(out: &mut [u32], keys: &[u32], low: usize, middle: usize, high: usize) {
    let (mut left, mut right) = (low, middle);
    for k in low..high {
        if left < middle && (right >= high || at!(keys, left) <= at!(keys, right)) {
            at_mut!(out, k) = at!(keys, left);
            left += 1;
        } else {
            at_mut!(out, k) = at!(keys, right);
            right += 1;
        }
    }
}

fn main() {
    let (middle, high) = (1400, 3000);
    let mut keys: Vec<u32> = noise(high, 1).collect();
    keys[..middle].sort_unstable();
    keys[middle..].sort_unstable();
    let mut out = vec![0u32; high];
    if short() {
        keys.truncate(2201);
    }
    let results = repeat(|| {
        kernel(
            black_box(&mut out),
            black_box(&keys),
            black_box(0),
            black_box(middle),
            black_box(high),
        )
    });
    report(results, &[&out]);
}
