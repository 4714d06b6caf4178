// RUN: clang -O2 -Xclang -disable-llvm-passes -gline-tables-only -DTOO_LARGE -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='sroa,tl-rotate,tl-unroll<factor=2>' -pass-remarks=tl-unroll \
// RUN:   -pass-remarks-missed=tl-unroll -disable-output %t.ll 2>&1 | FileCheck %s
// RUN: %same tl-rotate,tl-unroll %s
// RUN: %same tl-unroll %s
#include <stdio.h>

unsigned by_five(int n, unsigned s) {
#pragma unroll 5
  // CHECK: pragmas.c:[[@LINE+1]]:{{.*}} loop unrolled by 5, with a guard
  for (int i = 0; i < n; i++) s = s * 31 + i;
  return s;
}

unsigned never(unsigned s) {
#pragma nounroll
  // CHECK: pragmas.c:[[@LINE+1]]:{{.*}} loop not unrolled: a pragma or an option says so
  for (int i = 0; i < 2; i++) s = s * 31 + i;
  return s;
}

unsigned whole(unsigned s) {
#pragma clang loop unroll(full)
  // CHECK: pragmas.c:[[@LINE+1]]:{{.*}} loop unrolled fully: 100 iterations
  for (int i = 0; i < 100; i++) s = s * 31 + i;
  return s;
}

unsigned no_constant(int n, unsigned s) {
#pragma clang loop unroll(full)
  // CHECK: pragmas.c:[[@LINE+1]]:{{.*}} full unrolling needs a constant trip count
  for (int i = 0; i < n; i++) s = s * 31 + i;
  return s;
}

// Not for running: the stock optimiser would obey this pragma.
#ifdef TOO_LARGE
unsigned too_large(unsigned s) {
#pragma clang loop unroll(full)
  // CHECK: pragmas.c:[[@LINE+1]]:{{.*}} would exceed the size budget
  for (int i = 0; i < 1000000; i++) s = s * 31 + i;
  return s;
}
#endif

unsigned outer(int n, unsigned s) {
#pragma unroll 3
  // CHECK: pragmas.c:[[@LINE+1]]:{{.*}} loop unrolled by 3
  for (int i = 0; i < n; i++)
    for (int j = 0; j < i; j++) s = s * 31 + j;
  return s;
}

int main(void) {
  printf("%u %u\n", never(1), whole(1));
  for (int n = -1; n < 12; n++) printf("%u %u %u\n", by_five(n, 1), no_constant(n, 1), outer(n, 1));
}
