// Each rewrite that rests on the range engine leaves a test, and none fires in a defined program.
// RUN: %raw %s | %opt -passes='sroa,tightloop<audit;force>' -S | FileCheck %s
// RUN: %raw %s | %opt -passes='sroa,tl-dce,tl-lftr<audit>' -S | FileCheck %s --check-prefix=LFTR
// RUN: %same 'tightloop<audit>' %s
// RUN: %same 'tightloop<audit;force>' %s
// RUN: %same 'tl-dce,tl-lftr<audit>,tl-unroll<audit;force>' %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit;force>' %same clang %s
// CHECK-DAG: in shifted {{.*}} tl-bce {{.*}} the test that was removed here passes
// CHECK-DAG: in shifted {{.*}} tl-bce {{.*}} (trip count)
// CHECK-DAG: in compact {{.*}} tl-bce {{.*}} travel({{.*}} (steps)
// CHECK-DAG: in edges {{.*}} tl-bce {{.*}} this test goes one way
// CHECK-DAG: in edges {{.*}} tl-bce {{.*}} the loop's test passes here
// CHECK-DAG: in total {{.*}} tl-licm {{.*}} does not touch what the loop keeps in a register
// CHECK-DAG: in divided {{.*}} tl-strength-reduce {{.*}} the division gives
// CHECK-DAG: in strided {{.*}} tl-strength-reduce {{.*}} equals the recurrence
// CHECK-DAG: in total {{.*}} tl-unroll {{.*}} goes as its trip count says
// CHECK-NOT: call {{.*}}@llvm.annotation
// LFTR-DAG: in walk {{.*}} the loop's new test agrees
// LFTR-DAG: in walk {{.*}} the counter is recomputed
// LFTR-DAG: in pair {{.*}} two counters move in step
#include "../Inputs/checked.h"

KEPT void shifted(int *a, long length, long from, long n) {
  for (long i = 0; i < n; i++) AT(a, length, from + i) += 1;
}

KEPT int compact(int *a, long length, const int *b, int n) {
  long kept = 0;
  for (int i = 0; i < n; i++)
    if (b[i] > 9) AT(a, length, kept++) = b[i];
  return kept;
}

KEPT void edges(int *a, const int *b, int n) {
  for (int i = 0; i < n; i++)
    if (i > 0) a[i] += b[i - 1];
}

KEPT void total(int *sum, const int *a, int n) {
  for (int i = 0; i < n; i++) *sum += a[i];
}

KEPT void divided(int *a, int n, int d) {
  for (int i = 0; i < n; i++) a[i] = a[i] / d + i % d;
}

// The product overflows only where it is not used.
KEPT void strided(int *a, int n, int stride) {
  for (int i = 0; i < n; i++)
    if (i < 2) a[(i * stride) & 63] = i * 5;
}

KEPT int walk(int *p, int n) {
  int i = 0;
  for (; i < n; i++, p++)
    if ((*p += 1) == 20) break;
  return i;
}

KEPT void pair(int *a, int n) {
  for (int i = 0, j = 3; i < n; i++, j++) a[i] = j;
}

// The audit calls the C library's function of this name.
KEPT static int write(int x) { return x + 1; }

int main(void) {
  EACH(n, 0, 20) {
    TRY(shifted(A, 12, 2, n));
    TRY(compact(A, 5, B, n));
    TRY(edges(A, B, n));
    TRY(total(A, B, n));
    TRY(total(A + 3, A, n));
    TRY(divided(A, n, 3));
    TRY(strided(A, n, INT_MAX / 2));
    TRY(printf("%d ", write(walk(A, n))));
    TRY(pair(A, n));
  }
}
