//! Bit and nibble tables read at i >> 3, i / 2 and i & 7.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(pixels: &mut [u8], stencil: &[u8], nibbles: &[u8], masks: &[u8], n: usize) {
    for i in 0..n {
        let shade = (at!(nibbles, i / 2) >> (4 * (i % 2))) & 15;
        let visible = at!(stencil, i >> 3) & at!(masks, i & 7) != 0;
        at_mut!(pixels, i) = shade * u8::from(visible);
    }
}

fn main() {
    let n = 8000;
    let mut stencil: Vec<u8> = noise(n / 8, 1).map(|v| v as u8).collect();
    let nibbles: Vec<u8> = noise(n / 2, 2).map(|v| v as u8).collect();
    let masks: Vec<u8> = (0..8).map(|bit| 0x80 >> bit).collect();
    let mut pixels = vec![0u8; n];
    if short() {
        stencil.truncate(601);
    }
    let results = repeat(|| {
        kernel(
            black_box(&mut pixels),
            black_box(&stencil),
            black_box(&nibbles),
            black_box(&masks),
            black_box(n),
        )
    });
    report(results, &[&pixels]);
}
