// The !range of a bool load that never runs says nothing of a u8 load of the same address.
// REQUIRES: llvm22
// RUN: %rustc -O %s -o %t && not %t 2>&1 | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %rustc -O %s -o %t && not %t 2>&1 | FileCheck %s
// CHECK: index out of bounds: the len is 8 but the index is 200
use std::hint::black_box;
#[derive(Clone, Copy)]
enum Value {
    Flag(bool),
    Index(u8),
}
#[inline(never)]
#[allow(clippy::collapsible_if, reason = "let chains need a later edition than the test's")]
fn fill(mut v: Value, out: &mut [u8], table: &[u8; 8]) {
    black_box(&mut v);
    let out = black_box(out);
    for i in 0..out.len() {
        if out[i] == 1 {
            if let Value::Flag(b) = v {
                out[i] = b as u8
            }
        }
        if out[i] == 0 {
            if let Value::Index(x) = v {
                out[i] = table[x as usize + (i & 3)]
            }
        }
    }
}
fn main() {
    let data = [42u8; 256];
    let mut out = vec![0; 64];
    black_box(Value::Flag(true));
    fill(black_box(Value::Index(200)), &mut out, black_box(data[..8].try_into().unwrap()));
    println!("no panic, read {}", out[0]);
}
