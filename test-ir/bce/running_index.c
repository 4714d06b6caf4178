// An index that runs on from row to row is bounded for the whole nest.
// RUN: %raw -g %s | %opt -passes='sroa,tl-dce,tl-rotate,tl-bce' %remarks 2>&1 | FileCheck %s
// RUN: %clang -O2 -c -o /dev/null -Rpass=tl-bce -Rpass-missed=tl-bce %s 2>&1 | FileCheck %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce<force;audit>' %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce' %s
// RUN: %same clang %s
#include "../Inputs/checked.h"

KEPT void rows(int *a, size_t length, size_t k, size_t height, size_t width) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} nest versioned
  for (size_t y = 0; y < height; y++)
    for (size_t x = 0; x < width; x++) AT(a, length, k++) += x;
}

KEPT void planes(int *a, long length, long depth, long height, long width) {
  long k = 0;
  for (long z = 0; z < depth; z++)
    // CHECK-DAG: nest versioned
    for (long y = 0; y < height; y++, k += 3)
      for (long x = 0; x < width; x++, k += 2) AT(a, length, k) += x;
}

// Each row's width is data, so only a row can be guarded.
KEPT void ragged(int *a, size_t length, const int *widths, size_t height) {
  size_t k = 0;
  for (size_t y = 0; y < height; y++) {
    size_t width = widths[y];
    // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
    for (size_t x = 0; x < width; x++) AT(a, length, k++) += x;
  }
}

int main(void) {
  EACH(height, 0, 4) EACH(width, 0, 4) EACH(length, 10, 18) {
    TRY(rows(A, length, 2, height, width));
    TRY(rows(A, length, -3, height, width));
    TRY(planes(A, 3 * length, 2, height - 1, width));
    TRY(ragged(A, length, B, height));
  }
}
