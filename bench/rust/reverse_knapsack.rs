//! Reversed range (weight..reach).rev() updating best[c] from best[c - weight].

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(best: &mut [i16], weights: &[u16], values: &[i16], items: usize, limit: usize) {
    let mut reach = 1;
    for item in 0..items {
        let weight = at!(weights, item) as usize;
        let value = at!(values, item);
        reach = limit.min(reach + weight);
        for c in (weight..reach).rev() {
            let taken = at!(best, c - weight).wrapping_add(value);
            at_mut!(best, c) = at!(best, c).max(taken);
        }
    }
}

fn main() {
    let (items, limit) = (22, 2500);
    let weights: Vec<u16> = noise(items, 1).map(|v| 40 + (v % 400) as u16).collect();
    let values: Vec<i16> = noise(items, 2).map(|v| (v % 900) as i16).collect();
    let mut best = vec![0i16; limit];
    if short() {
        best.truncate(1501);
    }
    let results = repeat(|| {
        best.fill(0);
        kernel(
            black_box(&mut best),
            black_box(&weights),
            black_box(&values),
            black_box(items),
            black_box(limit),
        )
    });
    report(results, &[&best, &weights, &values]);
}
