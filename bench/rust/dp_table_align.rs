//! Flat DP table filled with 1..=n ranges, each cell reading its left, upper and diagonal neighbours.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(score: &mut [i32], read: &[u8], gene: &[u8], rows: usize, cols: usize) -> i32 {
    let pitch = cols + 1;
    let mut peak = 0;
    for r in 1..=rows {
        for c in 1..=cols {
            let bonus = if at!(read, r - 1) == at!(gene, c - 1) { 3 } else { -2 };
            let diagonal = at!(score, (r - 1) * pitch + c - 1) + bonus;
            let gap = at!(score, (r - 1) * pitch + c).max(at!(score, r * pitch + c - 1)) - 2;
            let cell = diagonal.max(gap).max(0);
            at_mut!(score, r * pitch + c) = cell;
            peak = peak.max(cell);
        }
    }
    peak
}

fn main() {
    let (rows, cols) = (70, 120);
    let read: Vec<u8> = noise(rows, 1).map(|v| (v % 4) as u8).collect();
    let gene: Vec<u8> = noise(cols, 2).map(|v| (v % 4) as u8).collect();
    let mut score = vec![0i32; (rows + 1) * (cols + 1)];
    if short() {
        score.truncate(5003);
    }
    let results = repeat(|| {
        kernel(
            black_box(&mut score),
            black_box(&read),
            black_box(&gene),
            black_box(rows),
            black_box(cols),
        )
    });
    report(results, &[&score, &read, &gene]);
}
