//! Index f * channels + pick with a run-time stride, where f runs up to len / channels.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(mono: &mut [i16], packed: &[i16], channels: usize, pick: usize) {
    for f in 0..packed.len() / channels {
        at_mut!(mono, f) = at!(packed, f * channels + pick) >> 1;
    }
}

fn main() {
    let (frames, channels, pick) = (16000, 3, 1);
    let packed: Vec<i16> = noise(frames * channels, 1).map(|v| v as i16).collect();
    let mut mono = vec![0i16; frames];
    if short() {
        mono.truncate(9001);
    }
    let results = repeat(|| {
        kernel(black_box(&mut mono), black_box(&packed), black_box(channels), black_box(pick))
    });
    report(results, &[&mono, &packed]);
}
