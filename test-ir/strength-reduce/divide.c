// RUN: %raw -g %s | %opt -passes='sroa,tl-strength-reduce' %remarks 2>&1 | FileCheck %s
// RUN: %same tl-strength-reduce %s
// RUN: %same 'tl-strength-reduce<force;for-vectors>' %s
// RUN: %same clang %s
#include <stdint.h>
#include <stdio.h>
#define KEPT __attribute__((noinline))

static const uint64_t edges[] = {
    0, 1, 2, 3, 7, 10, 641, 0x7fffffff, 0x80000000, 0x80000001, 0xffffffff, 0x100000000,
    0x123456789abcdef, INT64_MAX, INT64_MIN, INT64_MIN + 1, -641, -3, -2, -1};
enum { EDGES = sizeof edges / sizeof *edges };

// The loop skips what would trap, so preparing the divisor must not trap either.
#define DATA(name, type, least) \
  KEPT uint64_t name(const uint64_t *in, int n, type d) { \
    uint64_t hash = 0; \
    for (int i = 0; i < n; i++) { \
      type x = (type)in[i] == least && d == (type)-1 ? 0 : in[i]; \
      hash = hash * 31 + x / d + x % d * 7ull; \
    } \
    return hash; \
  }
DATA(u32, uint32_t, 0)        // CHECK-DAG: :[[@LINE]]:{{.*}} reduced to a multiplication and shifts
DATA(s32, int32_t, INT32_MIN) // CHECK-DAG: :[[@LINE]]:{{.*}} reduced to a multiplication and shifts
DATA(u64, uint64_t, 0)        // CHECK-DAG: :[[@LINE]]:{{.*}} reduced to a multiplication and shifts
DATA(s64, int64_t, INT64_MIN) // CHECK-DAG: :[[@LINE]]:{{.*}} reduced to a multiplication and shifts

KEPT uint64_t rising(uint64_t from, uint64_t to, uint64_t d) {
  uint64_t hash = 0;
  for (uint64_t i = from; i < to; i++) hash = hash * 31 + i % d + i / d * 7; // CHECK-DAG: :[[@LINE]]:{{.*}} reduced to a counter
  return hash;
}

KEPT uint64_t falling(int from, int d) {
  uint64_t hash = 0;
  if (from < 0) return 0;
  for (int i = from; i >= 0; i -= 5) hash = hash * 31 + i % d + i / d * 7; // CHECK-DAG: :[[@LINE]]:{{.*}} reduced to a counter
  return hash;
}

// Near miss: a counter that may be negative rounds the other way there.
KEPT uint64_t through_zero(int from, int d) {
  uint64_t hash = 0;
  for (int i = from; i < 9; i++) hash = hash * 31 + i % d; // CHECK-DAG: :[[@LINE]]:{{.*}} reduced to a multiplication
  return hash;
}

KEPT int digits(uint64_t x, uint64_t base) {
  int count = 0;
  for (; x; x /= base) count++; // CHECK-DAG: :[[@LINE]]:{{.*}} may divide too few times
  return count;
}

int main(void) {
  for (volatile int e = 0; e < EDGES; e++) {
    uint64_t d = edges[e];
    int n = d ? EDGES : 0, narrow = (uint32_t)d ? EDGES : 0;
    printf("%lx %lx ", u32(edges, narrow, d), s32(edges, narrow, d));
    printf("%lx %lx ", u64(edges, n, d), s64(edges, n, d));
    printf("%lx %lx ", rising(0, n, d), rising(-1 - n, -1, d));
    printf("%lx %lx ", falling(narrow ? 99 : -1, d), through_zero(narrow ? -9 : 9, d));
    printf("%d\n", digits(d, 10));
  }
}
