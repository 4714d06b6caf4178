// LLVM gives last - lo the flag nuw and hoists it. It is poison here and never branched on, so
// lo <= last does not follow.
// RUN: %clang -O2 %s -o %t && %t | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %clang -O2 %s -o %t && %t | FileCheck %s
// CHECK: fail 10 3
#include <stdio.h>
#include <stdlib.h>
__attribute__((noreturn, noinline)) void fail(long i, long n) { printf("fail %ld %ld\n", i, n); exit(0); }
typedef unsigned long U;
static inline U min(U a, U b) { return a < b ? a : b; }
__attribute__((noinline)) void f(int *a, U last, U lo, U cap, const char *use) {
  for (U i = 0;; i++) {
    if (use[i]) { if (lo + i > last) fail(lo + i, last); a[lo + i] += 1; }
    if (last < lo || i >= min(last - lo, cap)) break;
  }
}
int a[100]; char use[100] = {1};
volatile U last = 3, lo = 10, cap = 8;
int main() { f(a, last, lo, cap, use); printf("no failure, a[10]=%d\n", a[10]); }
