// RUN: %raw %s | %opt -passes='sroa,tl-strength-reduce,tl-dce' -S | FileCheck %s
// RUN: %raw -g %s | %opt -passes='sroa,tl-strength-reduce' %remarks 2>&1 | FileCheck %s --check-prefix=WHY
// RUN: %same tl-strength-reduce %s
// RUN: %same 'tl-dce,tl-rotate,tl-strength-reduce<force>,tl-lftr' %s
#include "../Inputs/checked.h"

// Addresses that differ by a constant share one pointer.
// CHECK-LABEL: @neighbours(
// CHECK:       %tl.pointer = phi ptr
// CHECK-NOT:   {{phi ptr|sext|mul}}
// CHECK:       getelementptr i8, ptr %tl.pointer, i64 12
KEPT void neighbours(int *a, int n) {
  for (int i = 0; i < n; i++) a[3 * i] += a[3 * i + 1]; // WHY-DAG: :[[@LINE]]:{{.*}} reduced to a pointer
}

// CHECK-LABEL: @run_time_stride(
// CHECK:       %tl.sum = phi i32 [ %offset, %entry ]
// CHECK-NOT:   mul
// CHECK:       add i32 %tl.sum, %stride
KEPT unsigned run_time_stride(unsigned n, unsigned stride, unsigned offset) {
  unsigned hash = 0;
  for (unsigned i = 0; i < n; i++) hash ^= i * stride + offset;
  return hash;
}

// CHECK-LABEL: @conditional(
// CHECK-NOT:   mul
// CHECK:       add i32 %tl.sum, 6
// CHECK:       add i32 %tl.sum{{.*}}, 8
// CHECK-NOT:   mul
// CHECK:       add i32 %tl.sum{{.*}}, -4
KEPT void conditional(int *a, int n) {
  for (int i = 0, k = 0; i < n; i++) {
    k += 3;
    if (a[i] & 1) k += 4;
    a[i] = 2 * k;
    k -= 2;
  }
}

// CHECK-LABEL: @cursor(
// CHECK:       for.cond:
// CHECK-NOT:   sext
// CHECK:       ret
KEPT void cursor(int *out, const int *in, int n) {
  for (int i = 0, kept = 0; i < n; i++)
    if (in[i] & 1) out[kept++] = in[i];
}

// CHECK-LABEL: @three_arrays(
// CHECK:       %tl.index = phi i64
// CHECK-NOT:   phi ptr
// CHECK:       ret
KEPT void three_arrays(int *a, const int *b, const unsigned char *c, int n) {
  for (int i = 0; i < n; i++) a[i] = b[i] + c[i]; // WHY-DAG: :[[@LINE]]:{{.*}} an index that several arrays share
}

// CHECK-LABEL: @wrapping(
// CHECK:       for.body:
// CHECK:       zext i32
KEPT void wrapping(int *a, unsigned from, unsigned n) {
  for (unsigned i = 0; i < n; i++)
    if (from + i < 100) a[from + i] += 1; // WHY-DAG: :[[@LINE]]:{{.*}} may wrap before it is widened
}

KEPT void counter_is_data(int *a, long n) {
  for (long i = 0; i < n; i++) a[i] ^= __builtin_popcountl(i); // WHY-DAG: :[[@LINE]]:{{.*}} already costs nothing
}

// CHECK-LABEL: @parabola(
// CHECK:       %tl.step = phi i32
// CHECK-NOT:   mul
// CHECK:       ret
KEPT unsigned parabola(unsigned n, unsigned a, unsigned b) {
  unsigned hash = 0;
  for (unsigned i = 0; i < n; i++) hash ^= a * i * i + b * i; // WHY-DAG: :[[@LINE]]:{{.*}} polynomial reduced
  return hash;
}

KEPT unsigned square(unsigned n) {
  unsigned hash = 0;
  for (unsigned i = 0; i < n; i++) hash ^= i * i; // WHY-DAG: :[[@LINE]]:{{.*}} one multiplication is cheaper
  return hash;
}

int main(void) {
  EACH(n, 0, 9) EACH(x, -3, 3) {
    TRY(neighbours(A, n));
    TRY(conditional(A + 3 + x, n));
    TRY(cursor(A, B + 3 + x, n));
    TRY(three_arrays(A, A + 3 + x, T, n));
    TRY(wrapping(A, x, n));
    TRY(counter_is_data(A, n));
    printf("%x %x %x\n", run_time_stride(n, x << 30, x), parabola(n, x, 7), square(n));
  }
}
