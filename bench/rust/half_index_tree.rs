//! Implicit binary tree: each node reads its parent at (i - 1) / 2 in the same slice.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(path_cost: &mut [u32], edge: &[u16]) {
    for node in 1..path_cost.len() {
        at_mut!(path_cost, node) =
            at!(path_cost, (node - 1) / 2).wrapping_add(at!(edge, node) as u32);
    }
}

fn main() {
    let n = 16383;
    let mut edge: Vec<u16> = noise(n, 1).map(|v| v as u16).collect();
    let mut path_cost = vec![0u32; n];
    if short() {
        edge.truncate(9001);
    }
    let results = repeat(|| kernel(black_box(&mut path_cost), black_box(&edge)));
    report(results, &[&path_cost, &edge]);
}
