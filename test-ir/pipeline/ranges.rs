// rustc needs nothing but the plugin, and a panic comes at the same index as without it.
// REQUIRES: llvm22
// RUN: %rustc -O -Ccodegen-units=1 -Cdebuginfo=line-tables-only -Cremark=tl-bce %s -o %t.fast 2>&1 | FileCheck %s
// RUN: rustc --edition=2021 -O %s -o %t.stock
// RUN: %t.stock > %t.expected
// RUN: %t.fast | diff %t.expected -
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook};

#[inline(never)]
fn inclusive(a: &mut [u32], first: usize, last: usize) {
    for i in first..=last {
        a[i + 1] += 1; // CHECK-DAG: ranges.rs:[[@LINE]]:{{.*}} removed from the fast copy
    }
}

#[inline(never)]
fn inclusive_back(a: &mut [u32], first: usize, last: usize) {
    for i in (first..=last).rev() {
        a[i - first] += a[i]; // CHECK-DAG: ranges.rs:[[@LINE]]:{{.*}} removed from the fast copy
    }
}

#[inline(never)]
fn stepped(a: &mut [u32], n: usize, step: usize) {
    for i in (2..n).step_by(step + 1) {
        a[i] += 2; // CHECK-DAG: ranges.rs:[[@LINE]]:{{.*}} removed from the fast copy
    }
}

#[inline(never)]
fn reversed(a: &mut [u32], n: usize, shift: usize) {
    for (count, i) in (0..n).rev().enumerate() {
        a[count + shift] += i as u32; // CHECK-DAG: ranges.rs:[[@LINE]]:{{.*}} removed from the fast copy
    }
}

#[inline(never)]
fn records(a: &mut [u32], n: usize, start: usize) {
    for i in 0..n {
        let record = &mut a[start + 2 * i..][..2]; // CHECK-DAG: ranges.rs:[[@LINE]]:{{.*}} removed from the fast copy
        record.swap(0, 1);
    }
}

fn main() {
    set_hook(Box::new(|panic| println!("{:?}", panic.payload_as_str())));
    for kernel in [inclusive, inclusive_back, stepped, reversed, records] {
        for (length, x, y) in (0..1200).map(|n| (n / 100, n / 10 % 10, n % 10)) {
            let mut a: Vec<u32> = (0..length as u32).collect();
            let outcome = catch_unwind(AssertUnwindSafe(|| kernel(&mut a, x, y)));
            println!("{} {a:?}", outcome.is_ok());
        }
    }
}
