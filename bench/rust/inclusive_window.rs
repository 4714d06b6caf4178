//! Inclusive range first..=last reading two prefix-sum entries, at i + radius + 1 and i - radius.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(smooth: &mut [u32], prefix: &[u32], first: usize, last: usize, radius: usize) {
    for i in first..=last {
        at_mut!(smooth, i) = at!(prefix, i + radius + 1).wrapping_sub(at!(prefix, i - radius)) >> 4;
    }
}

fn main() {
    let (n, radius) = (16000, 8);
    let mut total = 0u32;
    let mut prefix: Vec<u32> = noise(n + 1, 1)
        .map(|v| {
            total += v % 256;
            total
        })
        .collect();
    let mut smooth = vec![0u32; n];
    if short() {
        prefix.truncate(9001);
    }
    let results = repeat(|| {
        kernel(
            black_box(&mut smooth),
            black_box(&prefix),
            black_box(radius),
            black_box(n - radius - 1),
            black_box(radius),
        )
    });
    report(results, &[&smooth, &prefix]);
}
