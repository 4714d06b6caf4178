//! In-place compaction: the write cursor is bumped conditionally and never passes the read cursor.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(ids: &mut [u32], score: &[u8], cutoff: u8) -> usize {
    let mut kept = 0;
    for i in 0..ids.len() {
        at_mut!(ids, kept) = at!(ids, i);
        if at!(score, i) >= cutoff {
            kept += 1;
        }
    }
    kept
}

fn main() {
    let n = 16000;
    let mut ids: Vec<u32> = noise(n, 1).collect();
    let mut score: Vec<u8> = noise(n, 2).map(|v| v as u8).collect();
    if short() {
        score.truncate(9001);
    }
    let results = repeat(|| kernel(black_box(&mut ids), black_box(&score), black_box(64)));
    report(results, &[&ids, &score]);
}
