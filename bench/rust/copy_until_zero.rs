//! The loop's bound lies beyond both lengths, but a terminator normally ends it first.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(folded: &mut [u8], name: &[u8], from: usize, limit: usize) -> usize {
    for i in 0..limit {
        let byte = at!(name, from + i);
        at_mut!(folded, i) = byte | 0x20;
        if byte == 0 {
            return i;
        }
    }
    limit
}

fn main() {
    let n = 6000;
    let mut name: Vec<u8> = noise(n, 1).map(|v| v as u8 | 1).collect();
    name[n - 10] = 0;
    let mut folded = vec![0u8; n];
    if short() {
        name.truncate(4001);
    }
    let results = repeat(|| {
        kernel(black_box(&mut folded), black_box(&name), black_box(4), black_box(1 << 20))
    });
    report(results, &[&folded]);
}
