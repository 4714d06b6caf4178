//! Vec<Vec<T>> relaxation: row pointers and row lengths are reloaded after every store.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[allow(clippy::needless_range_loop, reason = "the indexing is what is measured")]
#[allow(clippy::ptr_arg, reason = "the outer vector is reloaded too")]
#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(cost: &mut Vec<Vec<i32>>, n: usize, hubs: usize) {
    for via in 0..hubs {
        for from in 0..n {
            let first_leg = at!(at!(cost, from), via);
            for to in 0..n {
                let detour = first_leg + at!(at!(cost, via), to);
                at_mut!(at_mut!(cost, from), to) = at!(at!(cost, from), to).min(detour);
            }
        }
    }
}

fn main() {
    let (n, hubs) = (64, 6);
    let mut direct: Vec<Vec<i32>> =
        (0..n).map(|r| noise(n, r as u64).map(|v| 1 + (v % 999) as i32).collect()).collect();
    let mut cost = direct.clone();
    if short() {
        direct[40].truncate(23);
    }
    let results = repeat(|| {
        cost.clone_from(&direct);
        kernel(black_box(&mut cost), black_box(n), black_box(hubs))
    });
    report(results, &[&cost, &direct]);
}
