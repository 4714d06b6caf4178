//! The kernel owns a vector, so each check is an invoke whose clean-up frees it.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(out: &mut [u16], wave: &[u16], n: usize) {
    let mut steps = vec![0u16; wave.len()];
    for i in 1..n {
        at_mut!(steps, i) = at!(wave, i).wrapping_sub(at!(wave, i - 1));
    }
    for i in 0..n {
        at_mut!(out, i) = at!(steps, i) ^ at!(steps, n - 1 - i);
    }
}

fn main() {
    let n = 6000;
    let wave: Vec<u16> = noise(n, 1).map(|v| v as u16).collect();
    let mut out = vec![0u16; n];
    if short() {
        out.truncate(4001);
    }
    let results = repeat(|| kernel(black_box(&mut out), black_box(&wave), black_box(n)));
    report(results, &[&out]);
}
