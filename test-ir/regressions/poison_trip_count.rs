// As poison_trip_count.c, in safe Rust. The black_box calls only keep -O from unswitching.
// REQUIRES: llvm22
// RUN: %rustc -O %s -o %t && not %t 2>&1 | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %rustc -O %s -o %t && not %t 2>&1 | FileCheck %s
// CHECK: index out of bounds: the len is 8 but the index is 10
use std::hint::black_box;
#[inline(never)]
fn f(v: &mut [u32; 8], used: &[u8; 256], lo: usize, cap: u8) {
    let mut i = 0;
    loop {
        if used[i & 255] != 0 {
            v[lo + i] += 1;
        }
        macro_rules! work {
            () => {
                black_box(i);
                black_box(i);
                black_box(i);
                black_box(i);
                black_box(i);
            };
        }
        work!();
        work!();
        work!();
        work!();
        work!();
        work!();
        match 7usize.checked_sub(lo) {
            Some(rest) if i < rest.min(cap as usize) => i += 1,
            _ => break,
        }
    }
}
fn main() {
    let mut a = [[0u32; 8]; 4];
    f(black_box(&mut a[0]), black_box(&[1; 256]), black_box(10), black_box(3));
    println!("no panic, neighbour={}", black_box(&a)[1][2]);
}
