// rustc optimises each module below on a thread of its own, with or without ThinLTO after it.
// REQUIRES: llvm22
// RUN: rustc --edition=2021 %s -o %t.plain && %t.plain > %t.expected
// RUN: grep -q panicked %t.expected
// RUN: %rustc -O -Ccodegen-units=16 %s -o %t && %t | diff %t.expected -
// RUN: mv %t %t.first && %rustc -O -Ccodegen-units=16 %s -o %t && cmp %t %t.first
// RUN: env TIGHTLOOP_OPTIONS='tightloop<off>' %rustc -O -Ccodegen-units=16 %s -o %t
// RUN: not cmp %t %t.first
// RUN: %rustc -O -Ccodegen-units=16 -Clto=off -Cremark=tl-bce %s -o %t 2>&1 | grep -c versioned
// RUN: %t | diff %t.expected -

use std::panic::{self, AssertUnwindSafe};

type Kernel = fn(&mut [u32], &[u32], usize, usize);

macro_rules! kernels {
    ($($name:ident $stride:literal),*) => {
        $(mod $name {
            #[inline(never)]
            pub fn kernel(to: &mut [u32], from: &[u32], width: usize, height: usize) {
                for y in 0..height {
                    for x in 0..width {
                        to[y * width + x] ^= from[x * $stride + y] + 1;
                    }
                }
            }
        })*
        const KERNELS: &[Kernel] = &[$($name::kernel),*];
    };
}

kernels!(two 2, three 3, four 4, five 5, six 6, seven 7, eight 8, nine 9);

fn main() {
    panic::set_hook(Box::new(|info| println!("{info}")));
    let from: Vec<u32> = (0..100).collect();
    for kernel in KERNELS {
        for width in 0..24 {
            let mut to = [0; 64];
            let outcome =
                panic::catch_unwind(AssertUnwindSafe(|| kernel(&mut to, &from, width, 3)));
            println!("{} {to:?}", outcome.is_ok());
        }
    }
}
