//! Neighbour reads at i - 1 and i + 1 that happen only under tests on the loop counter.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(slope: &mut [i32], height: &[i32], n: usize) {
    for i in 0..n {
        let here = at!(height, i);
        let before = if i > 0 { at!(height, i - 1) } else { here };
        let after = if i + 1 < n { at!(height, i + 1) } else { here };
        at_mut!(slope, i) = after.wrapping_sub(before);
    }
}

fn main() {
    let n = 16000;
    let mut height: Vec<i32> = noise(n, 1).map(|v| (v % 9000) as i32).collect();
    let mut slope = vec![0i32; n];
    if short() {
        height.truncate(9001);
    }
    let results = repeat(|| kernel(black_box(&mut slope), black_box(&height), black_box(n)));
    report(results, &[&slope, &height]);
}
