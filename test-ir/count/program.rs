// rustc's code units each write their lines, also when the program ends in a panic.
// REQUIRES: llvm22
// RUN: env TIGHTLOOP_OPTIONS='tightloop<count>' %rustc -O -Cdebuginfo=1 -Ccodegen-units=4 %s -o %t
// RUN: rm -f %t.counts && env TIGHTLOOP_COUNTS=%t.counts not %t
// RUN: python3 %S/Inputs/sum.py %t.counts | FileCheck %s
use std::hint::black_box;

mod kernel {
    #[inline(never)]
    pub fn fill(a: &mut [u32], n: usize) {
        // CHECK-DAG: guard {{.*}}fill{{.*}} [[@LINE+1]] exact true=3 false=1.
        for i in 0..n {
            // CHECK-DAG: check {{.*}}fill{{.*}} [[@LINE+1]] original runs=51.
            a[2 * i] = 1;
        }
    }
}

fn main() {
    let fill = |n| kernel::fill(black_box(&mut [0; 100]), black_box(n));
    std::thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(|| fill(50)))));
    fill(60);
}
