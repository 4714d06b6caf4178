// Guards that rest on the types of data: totals, 16-bit indices and fractions of a length.
// RUN: %clang -O2 -c -o /dev/null -Rpass=tl-bce -Rpass-missed=tl-bce -fno-caret-diagnostics %s 2>&1 \
// RUN:   | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tl-bce<no-data>' %clang -O2 -c -o /dev/null -Rpass=tl-bce %s 2>&1 \
// RUN:   | FileCheck %s --allow-empty --check-prefix=OFF
// RUN: %same clang %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %same clang %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce<force>' %s
// OFF-NOT: check removed from
#include "../Inputs/checked.h"
#undef KEPT
#define KEPT __attribute__((noinline, weak))
#define ADD(a, b) \
  if (__builtin_add_overflow(a, b, &(a))) fail(i)

KEPT unsigned bytes(unsigned total, const unsigned char *a, const unsigned char *b, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop split: the fast copy loses 1 check
  for (size_t i = 0; i < n; i++) ADD(total, (unsigned)__builtin_abs(a[i] - b[i]));
  return total;
}

KEPT long dot(long total, const short *a, const short *b, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop split: the fast copy loses 1 check
  for (size_t i = 0; i < n; i++) ADD(total, (long)(a[i] * b[i]));
  return total;
}

// One step could fill the type.
KEPT int words(int total, const int *a, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} check kept
  for (size_t i = 0; i < n; i++) ADD(total, a[i]);
  return total;
}

KEPT void curve(int *out, const unsigned short *in, const unsigned char *t, size_t length, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned behind one guard
  for (size_t i = 0; i < n; i++) out[i] = AT(t, length, (size_t)in[i]);
}

KEPT void buckets(int *counts, size_t length, const unsigned *hashes, unsigned size, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned behind one guard
  for (size_t i = 0; i < n; i++) AT(counts, length, (size_t)hashes[i] * size >> 32)++;
}

int main(void) {
  static unsigned char table[65536] = {[65535] = 9};
  unsigned short indices[20] = {[11] = 65535};
  unsigned hashes[20] = {5, 1u << 31, [13] = UINT_MAX};
  short low[20];
  EACH(i, 0, 19) low[i] = SHRT_MIN;
  EACH(room, 0, 30) TRY(printf("%u ", bytes(UINT_MAX - room * 255, T, T + 5, 40)));
  EACH(room, 18, 21) TRY(printf("%ld ", dot(LONG_MAX - ((long)room << 30), low, low, 20)));
  EACH(n, 0, 2) TRY(printf("%u ", bytes(UINT_MAX, T, T + 5, n)));
  TRY(printf("%d ", words(INT_MAX - 100, A, 40)));
  EACH(length, 65535, 65536) TRY(curve(A, indices, table, length, 20));
  EACH(size, 0, 12) TRY(buckets(A, 10, hashes, size, 20));
}
