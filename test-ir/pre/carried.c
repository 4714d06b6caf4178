// RUN: clang -O2 -Xclang -disable-llvm-passes -fno-discard-value-names -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes=sroa,tl-dce,tl-rotate,tl-pre,tl-dce -S %t.ll | FileCheck %s
// RUN: %same tl-dce,tl-rotate,tl-pre %s
// RUN: %same 'tl-rotate,tl-pre<force>' %s
#include <stdio.h>
#define KEPT __attribute__((noinline))

// CHECK-LABEL: @is_sorted(
// CHECK: load i32
// CHECK: for.body:
// CHECK: load i32
// CHECK-NOT: load i32
KEPT int is_sorted(int *a, int n) {
  for (int i = 0; i < n - 1; i++)
    if (a[i] > a[i + 1]) return 0;
  return 1;
}

// CHECK-LABEL: @prefix_sums(
// CHECK: for.body:
// CHECK: load i32
// CHECK-NOT: load i32
KEPT void prefix_sums(int *a, int n) {
  for (int i = 1; i < n; i++) a[i] += a[i - 1];
}

// `out` may be `a`, or one further on.
// CHECK-LABEL: @may_alias(
// CHECK: for.body:
// CHECK-COUNT-2: load i32
KEPT void may_alias(int *out, int *a, int n) {
  for (int i = 0; i < n; i++) out[i] = a[i] + a[i + 1];
}

// CHECK-LABEL: @window(
// CHECK: for.body:
// CHECK: load i32
// CHECK-NOT: load i32
KEPT void window(int *restrict out, int *a, int n) {
  for (int i = 1; i < n; i++) out[i] = a[i - 1] + 2 * a[i] + a[i + 1];
}

// After 255 comes 0, not 256.
// CHECK-LABEL: @wraps(
// CHECK: for.body:
// CHECK-COUNT-2: load i32
KEPT int wraps(int *a) {
  int sum = 0;
  for (unsigned char i = 250; i != 5; i++) sum += a[i] * a[i + 1];
  return sum;
}

int main(void) {
  static int a[257], out[257];
  for (int n = 0; n < 9; n++) {
    for (int i = 0; i < 257; i++) a[i] = (i + 1) % 7;
    printf("%d %d ", is_sorted(a, n), wraps(a));
    prefix_sums(a, n);
    may_alias(a + 1, a, n);
    window(out, a, n);
    for (int i = 0; i < 10; i++) printf("%d %d ", a[i], out[i]);
    puts("");
  }
}
