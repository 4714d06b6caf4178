// Guards that have to be true of ordinary data, as a counting build shows.
// RUN: env TIGHTLOOP_OPTIONS='tightloop<count>' %clang -O2 -DORDINARY %s -o %t
// RUN: rm -f %t.counts && env TIGHTLOOP_COUNTS=%t.counts %t
// RUN: python3 %S/../count/Inputs/sum.py %t.counts | FileCheck %s
// RUN: %same 'tl-bce<force>' %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce' %s
// RUN: %same clang %s
#include "../Inputs/checked.h"
#include <stdint.h>
#undef KEPT
#define KEPT __attribute__((noinline, weak))

// CHECK-DAG: guard rising_pointer {{exact|firm}} true=1 false=0.
KEPT void rising_pointer(int *p, size_t n) {
  for (size_t i = 0; i < n; i++, p += 2) {
    if (!p) fail(i);
    *p += 1;
  }
}

// The divisor starts above 0 and rises, or starts below and stops short.
// CHECK-DAG: guard divisor exact true=2 false=0.
KEPT void divisor(int *a, unsigned first, unsigned n) {
  for (unsigned i = 0; i < n; i++) {
    if (first + i == 0) fail(i);
    a[i] = a[i] + (first + i);
  }
}

// CHECK-DAG: guard signed_divisor {{exact|firm}} true=2 false=0.
KEPT void signed_divisor(int *a, int first, int n) {
  for (int i = 0; i < n; i++) {
    if (first + i == 0) fail(i);
    a[i] = a[i] + (first + i);
  }
}

// CHECK-DAG: guard fixed_point {{exact|firm}} true=1 false=0.
KEPT void fixed_point(int *out, const int *in, size_t length, size_t n, uint64_t step) {
  uint64_t position = 0;
  for (size_t i = 0; i < n; i++, position += step) out[i] = AT(in, length, position >> 32);
}

// One factor is huge, and the product is not.
// CHECK-DAG: guard huge_stride exact true=1 false=0.
KEPT void huge_stride(int *out, size_t length, size_t n, size_t stride) {
  for (size_t i = 0; i < n; i++) {
    if (i * stride >= length) fail(i);
    out[i] += 1;
  }
}

// The last step reads ahead of the loop's bound less 1, so the guard needs its division.
// CHECK-DAG: guard frames {{exact|firm}} true=1 false=0.
KEPT void frames(int *a, size_t length, size_t n, size_t step) {
  for (size_t i = 0; i < n; i += step) AT(a, length, i) += AT(a, length, i + 1) + AT(a, length, i + 2);
}

// Either table may be the short one. The other still loses its check.
// CHECK-DAG: check two_tables {{.*}}runs=100.
// CHECK-DAG: loop two_tables {{.*}}iterations=100.
KEPT int two_tables(const unsigned char *x, const unsigned char *y, size_t n, size_t a, size_t b) {
  int sum = 0;
  for (size_t i = 0; i < n; i++) sum += AT(A, a, (size_t)x[i]) * AT(B, b, (size_t)y[i]);
  return sum;
}

static const unsigned char SMALL[100] = {1, 2, 3};

int main(void) {
#ifdef ORDINARY
  rising_pointer(A, 100);
  divisor(A, 5, 100);
  divisor(A, -101, 100);
  signed_divisor(A, 5, 100);
  signed_divisor(A, -101, 100);
  fixed_point(A, B, 67, 100, (2ull << 32) / 3);
  huge_stride(A, (size_t)1 << 60, 100, (size_t)1 << 50);
  frames(A, 300, 300, 4);
  two_tables(SMALL, T, 100, 4, 256);
#else
  TRY(rising_pointer(A, 100));
  TRY(rising_pointer(0, 100));
  EACH(first, -42, 2) TRY(divisor(A, first, 40));
  EACH(first, -42, 2) TRY(signed_divisor(A, first, 40));
  EACH(length, 65, 68) TRY(fixed_point(A, B, length, 100, (2ull << 32) / 3));
  EACH(shift, 30, 63) TRY(fixed_point(A, B, 300, 100, 1ull << shift));
  EACH(shift, 52, 63) TRY(huge_stride(A, (size_t)1 << 60, 100, (size_t)1 << shift));
  EACH(step, 1, 7) EACH(length, 295, 300) TRY(frames(A, length, 298, step));
  EACH(a, 3, 4) EACH(b, 250, 256) {
    TRY(printf("%d ", two_tables(SMALL, T, 100, a, b)));
    TRY(printf("%d ", two_tables(T, SMALL, 100, b, a)));
  }
#endif
}
