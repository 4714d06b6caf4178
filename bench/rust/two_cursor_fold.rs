//! Two cursors walking towards each other (lo up, hi down) until they meet.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(even: &mut [i32], odd: &mut [i32], block: &[i32], n: usize) {
    let (mut lo, mut hi) = (0, n - 1);
    while lo < hi {
        let (front, back) = (at!(block, lo), at!(block, hi));
        at_mut!(even, lo) = front.wrapping_add(back);
        at_mut!(odd, lo) = front.wrapping_sub(back);
        lo += 1;
        hi -= 1;
    }
}

fn main() {
    let n = 24000;
    let block: Vec<i32> = noise(n, 1).map(|v| v as i32).collect();
    let mut even = vec![0i32; n / 2];
    let mut odd = vec![0i32; n / 2];
    if short() {
        odd.truncate(7001);
    }
    let results = repeat(|| {
        kernel(black_box(&mut even), black_box(&mut odd), black_box(&block), black_box(n))
    });
    report(results, &[&even, &odd, &block]);
}
