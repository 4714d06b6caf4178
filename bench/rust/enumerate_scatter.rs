//! enumerate() over one slice gives the index into two others.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(stereo: &mut [i16], left: &[i16], right: &[i16]) {
    for (frame, &sample) in left.iter().enumerate() {
        at_mut!(stereo, 2 * frame) = sample;
        at_mut!(stereo, 2 * frame + 1) = at!(right, frame);
    }
}

fn main() {
    let n = 6000;
    let left: Vec<i16> = noise(n, 1).map(|v| v as i16).collect();
    let right: Vec<i16> = noise(n, 2).map(|v| v as i16).collect();
    let mut stereo = vec![0i16; 2 * n];
    if short() {
        stereo.truncate(7001);
    }
    let results = repeat(|| kernel(black_box(&mut stereo), black_box(&left), black_box(&right)));
    report(results, &[&stereo]);
}
