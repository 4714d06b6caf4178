//! Data-dependent u8 index widened to usize, into two tables whose lengths are only known at run time.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[allow(clippy::needless_range_loop, reason = "the indexing is what is measured")]
#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(counts: &mut [u32], curve: &[u8], pixels: &[u8]) {
    for i in 0..pixels.len() {
        let pixel = at!(pixels, i);
        let level = at!(curve, pixel as usize);
        at_mut!(counts, level as usize) = at!(counts, level as usize).wrapping_add(1);
    }
}

fn main() {
    let pixels: Vec<u8> = noise(20000, 1).map(|v| v as u8).collect();
    let curve: Vec<u8> = (0..=255u8).map(|v| v.wrapping_mul(167)).collect();
    let mut counts = vec![0u32; 256];
    if short() {
        counts.truncate(255);
    }
    let results = repeat(|| kernel(black_box(&mut counts), black_box(&curve), black_box(&pixels)));
    report(results, &[&counts, &curve, &pixels]);
}
