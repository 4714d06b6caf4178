//! Repeating pattern read at i % period, where the period is a run-time value other than the length.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(line: &mut [u8], dither: &[u8], n: usize, period: usize) {
    for i in 0..n {
        at_mut!(line, i) = at!(line, i).wrapping_add(at!(dither, i % period));
    }
}

fn main() {
    let (n, period) = (8000, 61);
    let mut line: Vec<u8> = noise(n, 1).map(|v| v as u8).collect();
    let mut dither: Vec<u8> = noise(period, 2).map(|v| v as u8).collect();
    if short() {
        dither.truncate(43);
    }
    let results = repeat(|| {
        kernel(black_box(&mut line), black_box(&dither), black_box(n), black_box(period))
    });
    report(results, &[&line, &dither]);
}
