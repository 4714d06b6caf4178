// Applying the first loop's plan changes what the second loop's plan was made from.
// REQUIRES: llvm22
// RUN: %rustc -O --crate-type=lib --emit=llvm-ir %s -o - | FileCheck %s
// CHECK-COUNT-2: !tightloop.guard
use std::cell::Cell;
pub struct Dim {
    w: Cell<usize>,
    h: Cell<usize>,
}
#[unsafe(no_mangle)]
pub fn f(s: &Dim, a: &[Cell<u8>], b: &mut [u8], n: usize) {
    let (mut w, mut h);
    let mut i = 0;
    loop {
        w = s.w.get() >> 40;
        h = s.h.get() >> 40;
        a[i + w].set(0);
        a[i + h].set(1);
        i += 1;
        if i >= n {
            break;
        }
    }
    for y in 0..h {
        let p = &mut b[y * w];
        *p = (*p ^ 5).wrapping_mul(3).rotate_left(3);
    }
}
