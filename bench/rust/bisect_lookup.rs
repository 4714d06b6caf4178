//! Bisection: the midpoint lies between two bounds that only move towards each other.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(ranks: &mut [u32], table: &[u32], n: usize, queries: &[u32]) {
    for (q, &key) in queries.iter().enumerate() {
        let (mut low, mut high) = (0, n);
        while low < high {
            let middle = low + (high - low) / 2;
            if at!(table, middle) < key {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        at_mut!(ranks, q) = low as u32;
    }
}

fn main() {
    let n = 1000;
    let mut table: Vec<u32> = noise(n, 1).collect();
    table.sort_unstable();
    let queries: Vec<u32> = noise(300, 2).collect();
    let mut ranks = vec![0u32; queries.len()];
    if short() {
        table.truncate(901);
    }
    let results = repeat(|| {
        kernel(black_box(&mut ranks), black_box(&table), black_box(n), black_box(&queries))
    });
    report(results, &[&ranks]);
}
