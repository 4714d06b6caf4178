//! Sliding-window nest: the inner loop reads signal[i + t] with a run-time tap count.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(out: &mut [i32], signal: &[i16], taps: &[i16], n: usize, ntaps: usize) {
    for i in 0..n {
        let mut acc = 0i32;
        for t in 0..ntaps {
            acc = acc.wrapping_add(at!(signal, i + t) as i32 * at!(taps, t) as i32);
        }
        at_mut!(out, i) = acc >> 8;
    }
}

fn main() {
    let (n, ntaps) = (2000, 16);
    let mut signal: Vec<i16> = noise(n + ntaps - 1, 1).map(|v| v as i16).collect();
    let taps: Vec<i16> = noise(ntaps, 2).map(|v| (v % 512) as i16 - 256).collect();
    let mut out = vec![0i32; n];
    if short() {
        signal.truncate(1237);
    }
    let results = repeat(|| {
        kernel(
            black_box(&mut out),
            black_box(&signal),
            black_box(&taps),
            black_box(n),
            black_box(ntaps),
        )
    });
    report(results, &[&out, &signal, &taps]);
}
