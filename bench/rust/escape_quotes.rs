//! Escaping: the output cursor gains one or two for each byte read.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[allow(clippy::needless_range_loop, reason = "the indexing is what is measured")]
#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(out: &mut [u8], text: &[u8], n: usize) -> usize {
    let mut used = 0;
    for i in 0..n {
        let byte = at!(text, i);
        if byte == b'"' || byte == b'\\' {
            at_mut!(out, used) = b'\\';
            used += 1;
        }
        at_mut!(out, used) = byte;
        used += 1;
    }
    used
}

fn main() {
    let n = 8000;
    let text: Vec<u8> = noise(n, 1).map(|v| 32 + (v % 95) as u8).collect();
    let mut out = vec![0u8; 2 * n];
    if short() {
        out.truncate(5001);
    }
    let results = repeat(|| kernel(black_box(&mut out), black_box(&text), black_box(n)));
    report(results, &[&out]);
}
