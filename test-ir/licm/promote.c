// RUN: %raw %s | %opt -passes='sroa,tl-licm<no-version>' -S | FileCheck %s
// RUN: %raw -g %s | %opt -passes='sroa,tl-licm<no-version>' %remarks 2>&1 | FileCheck %s --check-prefix=WHY
// RUN: %same tl-licm %s
#include "../Inputs/checked.h"

// The sum is written back on both exits, the failing one included.
// CHECK-LABEL: @summed(
// CHECK:       load i32, ptr %sum
// CHECK-NEXT:  br label %do.body
// CHECK:       store i32 %{{.*}}, ptr %sum
// CHECK:       call void @fail
// CHECK:       store i32 %{{.*}}, ptr %sum
// CHECK-NEXT:  ret void
KEPT void summed(int *restrict sum, const int *restrict a, int n, int stop) {
  int i = 0;
  do {
    *sum += a[i]; // WHY-DAG: :[[@LINE]]:{{.*}} kept in a register, and stored once
    if (i == stop) fail(i);
  } while (++i < n);
}

KEPT void aliased(int *sum, const int *a, int n) {
  int i = 0;
  do *sum += a[i]; // WHY-DAG: :[[@LINE]]:{{.*}} another access in the loop may touch
  while (++i < n);
}

KEPT void sometimes(int *restrict sum, const int *restrict a, int n) {
  int i = 0;
  do
    if (a[i] > 30) *sum += 1; // WHY-DAG: :[[@LINE]]:{{.*}} the loop may not store to it
  while (++i < n);
}

KEPT void beside_volatile(int *restrict sum, volatile int *restrict port, int n) {
  int i = 0;
  do *sum += *port; // WHY-DAG: :[[@LINE]]:{{.*}} has a volatile or atomic access
  while (++i < n);
}

static const int read_only = 5;

int main(void) {
  EACH(n, 0, 6) EACH(x, 0, 6) {
    TRY(summed(A, B, n, x));
    TRY(aliased(A + x, A, n));
    TRY(sometimes((int *)&read_only, B, n));
    TRY(beside_volatile(A, B + x, n));
  }
}
