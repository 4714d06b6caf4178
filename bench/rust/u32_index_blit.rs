//! Rectangle blend whose y * pitch + x arithmetic is done in u32 and only then widened to usize.

#[macro_use]
#[path = "../harness.rs"]
mod harness;

use harness::{noise, repeat, report, short};
use std::hint::black_box;

#[inline(never)]
#[unsafe(no_mangle)]
pub fn kernel(screen: &mut [u8], sprite: &[u8], pitch: u32, left: u32, top: u32, w: u32, h: u32) {
    for y in 0..h {
        for x in 0..w {
            let to = ((top + y) * pitch + left + x) as usize;
            let from = (y * w + x) as usize;
            at_mut!(screen, to) =
                ((at!(screen, to) as u16 + at!(sprite, from) as u16 + 1) >> 1) as u8;
        }
    }
}

fn main() {
    let (pitch, rows, w, h) = (256u32, 192u32, 192u32, 160u32);
    let mut screen: Vec<u8> = noise((pitch * rows) as usize, 1).map(|v| v as u8).collect();
    let sprite: Vec<u8> = noise((w * h) as usize, 2).map(|v| v as u8).collect();
    if short() {
        screen.truncate(256 * 100 + 77);
    }
    let results = repeat(|| {
        kernel(
            black_box(&mut screen),
            black_box(&sprite),
            black_box(pitch),
            black_box(19),
            black_box(7),
            black_box(w),
            black_box(h),
        )
    });
    report(results, &[&screen, &sprite]);
}
