//! Edge tests against a run-time radius, `i >= r` and `i + r < n`, around the far reads.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(sharp: &mut [i32], line: &[i32], n: usize, r: usize) {
    for i in 0..n {
        let mut value = at!(line, i).wrapping_mul(3);
        if i >= r {
            value = value.wrapping_sub(at!(line, i - r));
        }
        if i + r < n {
            value = value.wrapping_sub(at!(line, i + r));
        }
        at_mut!(sharp, i) = value;
    }
}

fn main() {
    let n = 4000;
    let mut line: Vec<i32> = noise(n, 1).map(|v| (v % 5000) as i32).collect();
    let mut sharp = vec![0i32; n];
    if short() {
        line.truncate(2501);
    }
    let results =
        repeat(|| kernel(black_box(&mut sharp), black_box(&line), black_box(n), black_box(5)));
    report(results, &[&sharp]);
}
