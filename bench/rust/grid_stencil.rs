//! Five-point stencil over a flat grid, indexed y * w + x with offsets of one cell and one row.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(next: &mut [f32], heat: &[f32], w: usize, h: usize) {
    for y in 1..h - 1 {
        for x in 1..w - 1 {
            let around = at!(heat, (y - 1) * w + x)
                + at!(heat, y * w + x - 1)
                + at!(heat, y * w + x + 1)
                + at!(heat, (y + 1) * w + x);
            at_mut!(next, y * w + x) = 0.5 * at!(heat, y * w + x) + 0.125 * around;
        }
    }
}

fn main() {
    let (w, h) = (130, 130);
    let mut heat: Vec<f32> = noise(w * h, 1).map(|v| (v % 1000) as f32).collect();
    let mut next = vec![0f32; w * h];
    if short() {
        heat.truncate(w * 70 + 41);
    }
    let results =
        repeat(|| kernel(black_box(&mut next), black_box(&heat), black_box(w), black_box(h)));
    report(results, &[&next, &heat]);
}
