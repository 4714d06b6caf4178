//! Butterfly passes: step_by with a run-time step around an inner loop on base + k and base + k + half.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(wave: &mut [i32], n: usize) {
    let mut half = 1;
    while half < n {
        for base in (0..n).step_by(2 * half) {
            for k in 0..half {
                let (a, b) = (at!(wave, base + k), at!(wave, base + k + half));
                at_mut!(wave, base + k) = a.wrapping_add(b);
                at_mut!(wave, base + k + half) = a.wrapping_sub(b);
            }
        }
        half *= 2;
    }
}

fn main() {
    let n = 2048;
    let mut source: Vec<i32> = noise(n, 1).map(|v| v as i16 as i32).collect();
    let mut wave = source.clone();
    if short() {
        source.truncate(1201);
    }
    let results = repeat(|| {
        wave.clone_from(&source);
        kernel(black_box(&mut wave), black_box(n))
    });
    report(results, &[&wave, &source]);
}
