//! Match-length scan comparing text[pos + k] with text[pos - dist + k] and leaving at the first difference.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(lengths: &mut [u16], text: &[u8], n: usize, dist: usize, longest: usize) {
    for pos in dist..n {
        let limit = longest.min(n - pos);
        let mut k = 0;
        while k < limit && at!(text, pos + k) == at!(text, pos - dist + k) {
            k += 1;
        }
        at_mut!(lengths, pos) = k as u16;
    }
}

fn main() {
    let (n, dist, longest) = (2400, 37, 32);
    let mut text: Vec<u8> = noise(n, 1)
        .enumerate()
        .map(|(i, v)| if v % 64 == 0 { 255 } else { (i % dist) as u8 })
        .collect();
    let mut lengths = vec![0u16; n];
    if short() {
        text.truncate(1501);
    }
    let results = repeat(|| {
        kernel(
            black_box(&mut lengths),
            black_box(&text),
            black_box(n),
            black_box(dist),
            black_box(longest),
        )
    });
    report(results, &[&lengths, &text]);
}
