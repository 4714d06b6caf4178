// Affine indices behind one guard, for a loop and for a nest.
// RUN: %raw -g %s | %opt -passes='sroa,tl-dce,tl-bce' %remarks 2>&1 | FileCheck %s
// RUN: %same 'tl-bce<force>' %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce' %s
// RUN: %same clang %s
#include "../Inputs/checked.h"

KEPT void offset(int *a, int length, int from, int n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned behind one guard
  for (int i = 0; i < n; i++)
    AT(a, length, from + i) += i; // CHECK-DAG: :[[@LINE]]:{{.*}} removed from the fast copy
}

KEPT void falling(int *a, int length, int n, int stride) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  for (int i = n; i > 0; i -= 2) AT(a, length, 20 + stride * i) += i;
}

KEPT void run_time_step(int *a, size_t length, size_t n, size_t step) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  for (size_t i = 1; i < n; i += step) AT(a, length, i + 1) += AT(a, length, i - 1);
}

KEPT void unequal(int *a, unsigned length, unsigned from, unsigned to) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  for (unsigned i = from; i != to; i++) AT(a, length, i) += 1;
}

KEPT void two_cursors(int *a, int length, int n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  for (int low = 0, high = n; low < high; low++, high--) AT(a, length, low) += AT(a, length, high);
}

KEPT void pointers(int *p, int *end, int *limit) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  for (; p != end; p++) {
    if (p + 1 > limit) fail(limit - p);
    *p += 1;
  }
}

KEPT void grid(int *a, int length, int width, int height) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} nest versioned
  for (int y = 1; y < height; y++)
    for (int x = 0; x < width; x++) AT(a, length, y * width + x) += AT(a, length, (y - 1) * width + x);
}

KEPT void triangle(int *a, int length, int n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} nest versioned
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++) AT(a, length, i * n + j) += j;
}

// LLVM turns `x + 1 < n` into a counter and a phi that lags behind it.
KEPT void lagging(int *a, size_t length, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  for (size_t ahead = 2, x = 1; ahead < n; x = ahead++) AT(a, length, x) += 1;
}

KEPT void overflow(int *a, int n, int start) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  for (int i = 0, sum; i < n; i++) {
    if (__builtin_add_overflow(start, i, &sum)) fail(i);
    a[i] = sum;
  }
}

KEPT void invariant(int *a, int n, int divisor) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  for (int i = 0; i < n; i++) {
    a[i] += 1;
    if (divisor == 0) fail(i);
  }
}

int main(void) {
  EACH(length, -1, 13) EACH(n, -1, 9) EACH(x, -2, 3) {
    TRY(offset(A, length, x, n));
    TRY(falling(A, length * 3, n, x));
    TRY(run_time_step(A, length + 1, n + 1, x + 3));
    TRY(unequal(A, length + 1, x, n));
    TRY(two_cursors(A, length, n));
    TRY(pointers(A, A + n + 1, A + length + 1));
    TRY(grid(A, length * 2, n, x + 1));
    TRY(triangle(A, length * 3, n));
    TRY(lagging(A, length + 1, n + 1));
    TRY(overflow(A, n, INT_MAX - length - 1));
    TRY(invariant(A, n, x));
  }
  TRY(offset(A, 10, INT_MAX - 1, 2));
  TRY(run_time_step(A, 10, -1, -2));
  TRY(grid(A, 10, 1 << 16, 1 << 15));
}
