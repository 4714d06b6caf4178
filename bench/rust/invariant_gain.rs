//! Loop-invariant table lookup and division that sit behind a varying bounds check and a condition.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(
    level: &mut [u32],
    raw: &[u16],
    gain: &[u32],
    n: usize,
    sensor: usize,
    exposure: u32,
) {
    for i in 0..n {
        let v = at!(raw, i) as u32;
        at_mut!(level, i) = if v > 64 { v.wrapping_mul(at!(gain, sensor) / exposure) } else { 0 };
    }
}

fn main() {
    let n = 12000;
    let mut raw: Vec<u16> = noise(n, 1).map(|v| (v % 4096) as u16).collect();
    let gain: Vec<u32> = noise(8, 2).map(|v| 5000 + v % 5000).collect();
    let mut level = vec![0u32; n];
    if short() {
        raw.truncate(7001);
    }
    let results = repeat(|| {
        kernel(
            black_box(&mut level),
            black_box(&raw),
            black_box(&gain),
            black_box(n),
            black_box(5),
            black_box(37),
        )
    });
    report(results, &[&level, &raw, &gain]);
}
