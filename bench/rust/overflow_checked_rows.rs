//! A nest built with -Coverflow-checks, so that each + and * of the index can panic too.
// checks: -Coverflow-checks

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(totals: &mut [u32], cells: &[u8], pitch: u32, w: u32, h: u32) {
    let mut y = 0;
    while y < h {
        let mut x = 0;
        while x < w {
            let cell = at!(cells, (y * pitch + x + 1) as usize);
            at_mut!(totals, x as usize) = at!(totals, x as usize).wrapping_add(cell.into());
            x += 1;
        }
        y += 1;
    }
}

fn main() {
    let (mut pitch, w, h) = (256u32, 240u32, 48u32);
    let cells: Vec<u8> = noise((pitch * h) as usize, 1).map(|v| v as u8).collect();
    let mut totals = vec![0u32; w as usize];
    // The index wraps on the second row, just before it would be tested against the length.
    if short() {
        pitch = u32::MAX;
    }
    let results = repeat(|| {
        kernel(
            black_box(&mut totals),
            black_box(&cells),
            black_box(pitch),
            black_box(w),
            black_box(h),
        )
    });
    report(results, &[&totals]);
}
