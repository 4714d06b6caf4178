//! Cursor stepping by four, reading and rewriting the sub-slice wire[p..p + 4] each time.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(wire: &mut [u8], n: usize, bias: u32) {
    let mut p = 0;
    while p < n {
        let field = u32::from_le_bytes(at!(wire, p..p + 4).try_into().unwrap());
        at_mut!(wire, p..p + 4).copy_from_slice(&field.wrapping_add(bias).to_le_bytes());
        p += 4;
    }
}

fn main() {
    let n = 48000;
    let mut wire: Vec<u8> = noise(n, 1).map(|v| v as u8).collect();
    if short() {
        wire.truncate(9001);
    }
    let results = repeat(|| kernel(black_box(&mut wire), black_box(n), black_box(0x0102_0305)));
    report(results, &[&wire]);
}
