// The plugin adds no access for AddressSanitizer to report, and hides none.
// REQUIRES: llvm22
// RUN: clang -O0 %S/Inputs/kernels.c %S/Inputs/driver.c -o %t.plain && %t.plain > %t.expected
// RUN: %clang -O2 -fsanitize=address -Rpass=tl-bce %S/Inputs/kernels.c %S/Inputs/driver.c -o %t 2>&1 \
// RUN:   | grep -c 'versioned behind'
// RUN: %t | diff %t.expected -
//
// RUN: env TIGHTLOOP_OPTIONS='tightloop<force>' %clang -O2 -fsanitize=address -I%S/Inputs %s \
// RUN:   %S/Inputs/kernels.c -o %t
// RUN: not %t 2>&1 | FileCheck %s
#include "kernels.h"
#include <stdio.h>
#include <stdlib.h>

void out_of_bounds(long index) { abort(); }

__attribute__((noinline)) long sometimes(const struct slice *rare, const char *wanted, long count) {
  long sum = 0;
  for (long i = 0; i < count; i++)
    if (wanted[i])
      sum += AT(rare, i);
  return sum;
}

int main(void) {
  struct slice *volatile freed = malloc(sizeof(struct slice));
  free(freed);
  // CHECK: never read: 0
  fprintf(stderr, "never read: %ld\n", sometimes(freed, calloc(100, 1), 100));
  // CHECK: heap-buffer-overflow
  struct slice lying = {calloc(63, sizeof(long)), 64};
  return sum_rows(&lying, 8, 8);
}
