// Checks that return an error, or skip the element.
// RUN: %clang -O2 -c -o /dev/null -Rpass=tl-bce -Rpass-missed=tl-bce -fno-caret-diagnostics %s 2>&1 \
// RUN:   | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tl-bce<no-returns>' %clang -O2 -c -o /dev/null -Rpass=tl-bce %s 2>&1 \
// RUN:   | FileCheck %s --allow-empty --check-prefix=OFF
// RUN: %same clang %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %same clang %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce<force>' %s
// OFF-NOT: check removed from
#include "../Inputs/checked.h"
#undef KEPT
#define KEPT __attribute__((noinline, weak))

KEPT long pixels(int *out, size_t room, const unsigned char *in, size_t length, size_t p, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop split: the fast copy loses 3 checks
  for (size_t i = 0; i < n; i++) {
    if (p >= length) return -(long)p;
    int high = in[p++];
    if (p >= length) return -(long)p;
    int low = in[p++];
    if (i >= room) goto fail;
    out[i] = high << 8 | low;
  }
  return 1;
fail:
  out[0] = -1;
  return 2;
}

KEPT void skip(int *out, size_t room, size_t from, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop split: the fast copy loses 1 check
  for (size_t i = 0; i < n; i++)
    if (from + i < room) out[from + i] += i;
}

KEPT long gather(const int *table, size_t length, const int *keys, size_t n) {
  long sum = 0;
  for (size_t i = 0; i < n; i++) {
    // CHECK-DAG: :[[@LINE+1]]:{{.*}} check kept: it depends on a value that is loaded afresh
    if ((size_t)keys[i] >= length) return -1;
    sum += table[keys[i]];
  }
  return sum;
}

int main(void) {
  EACH(n, 19, 22) EACH(length, 38, 45) EACH(room, 19, 22)
    TRY(printf("%ld ", pixels(A, room, T, length, 1, n)));
  EACH(n, 0, 2) EACH(length, 0, 4) TRY(printf("%ld ", pixels(A, 1, T, length, 1, n)));
  EACH(n, 0, 2) EACH(from, -1, 1) TRY(skip(A, 1, from, n));
  EACH(from, -3, 3) EACH(room, 28, 34) TRY(skip(A, room, from, 30));
  EACH(length, 17, 20) TRY(printf("%ld ", gather(A, length, B, 40)));
}
