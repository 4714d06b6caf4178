//! Output Vec and write cursor both live in a struct behind &mut; the cursor is stored on every step.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

pub struct Sink {
    bytes: Vec<u8>,
    used: usize,
}

#[allow(clippy::needless_range_loop, reason = "the indexing is what is measured")]
#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(sink: &mut Sink, samples: &[u16]) {
    for i in 0..samples.len() {
        let sample = at!(samples, i);
        at_mut!(sink.bytes, sink.used) = (sample >> 8) as u8;
        sink.used += 1;
        at_mut!(sink.bytes, sink.used) = sample as u8;
        sink.used += 1;
    }
}

fn main() {
    let n = 16000;
    let samples: Vec<u16> = noise(n, 1).map(|v| v as u16).collect();
    let mut sink = Sink { bytes: vec![0; 2 * n + 12], used: 12 };
    if short() {
        sink.bytes.truncate(19001);
    }
    let results = repeat(|| {
        sink.used = 12;
        kernel(black_box(&mut sink), black_box(&samples))
    });
    report(results, &[&sink.bytes, &sink.used, &samples]);
}
