// What keeps a short run of a loop from paying for a guard.
// RUN: %raw -g %s | %opt -passes='sroa,tl-dce,tl-rotate,tl-bce' %remarks 2>&1 | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<count>' %clang -O2 -DORDINARY %s -o %t
// RUN: rm -f %t.counts && env TIGHTLOOP_COUNTS=%t.counts %t
// RUN: python3 %S/../count/Inputs/sum.py %t.counts | FileCheck %s --check-prefix=COUNT
// RUN: %same 'tl-dce,tl-rotate,tl-bce' %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce<audit>' %s
// RUN: %same clang %s
#include "../Inputs/checked.h"
#undef KEPT
#define KEPT __attribute__((noinline, weak))

// COUNT-DAG: guard counted length true=1 false=2.
// COUNT-DAG: guard counted {{exact|firm}} true=1 false=0.
KEPT void counted(int *a, long length, long from, long stride, long n) {
  for (long i = 0; i < n; i++) AT(a, length, from + i * stride) += 1;
}

// COUNT-DAG: guard match firm true=1 false=0.
KEPT size_t match(const unsigned char *t, size_t length, size_t a, size_t b, size_t most) {
  size_t n = 0;
  // CHECK-DAG: :[[@LINE+2]]:{{.*}} iterations peeled
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop split
  while (n < most && AT(t, length, a + n) == AT(t, length, b + n)) n++;
  return n;
}

KEPT unsigned varint(const unsigned char *t, size_t length, size_t pos) {
  unsigned value = 0;
#pragma nounroll
  for (int shift = 0; shift < 35; shift += 7) {
    unsigned byte = AT(t, length, pos++); // CHECK-DAG: :[[@LINE]]:{{.*}} too short to repay
    value |= (byte & 127) << shift;
    if (byte < 128) break;
  }
  return value;
}

KEPT void refill(int *out, size_t n, const unsigned char *t, size_t length, unsigned width) {
  unsigned long bits = 0, pos = 0;
  unsigned held = 0;
  for (size_t i = 0; i < n; i++) {
    for (; held < width; held += 8)
      bits = bits << 8 | AT(t, length, pos++); // CHECK-DAG: :[[@LINE]]:{{.*}} too short to repay
    held -= width;
    out[i] = bits >> held & 63;
  }
}

int main(void) {
#ifdef ORDINARY
  reset();
  counted(A, 300, 5, 3, 1);
  counted(A, 300, 5, 3, 2);
  counted(A, 300, 5, 3, 90);
  match(T, 300, 0, 1, 40);
  match(T, 300, 0, 256, 40);
#else
  EACH(n, 0, 12) EACH(length, 25, 27) TRY(counted(A, length, 5, 3, n));
  EACH(most, 0, 12) EACH(length, 255, 270) TRY(printf("%zu ", match(T, length, 0, 256, most)));
  EACH(pos, 0, 12) TRY(printf("%zu %u ", match(T, 12, pos, 1, 40), varint(T, 12, pos)));
  EACH(width, 1, 20) TRY(refill(A, 30, T, 50, width));
#endif
}
