// The source fails before it calls abs(INT_MIN). The hoisted abs is poison, and may be negative.
// RUN: %clang -O2 %s -o %t && %t | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %clang -O2 %s -o %t && %t | FileCheck %s
// CHECK: fail 10 0
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
__attribute__((noreturn, noinline)) void fail(long i, long n) { printf("fail %ld %ld\n", i, n); exit(0); }
__attribute__((noinline)) void f(int *a, int len, const char *p, int step) {
  int j = p[0], n = p[1];
  for (int i = 0; i < n; i++) { if (j >= len) fail(j, len); a[i] += j; j += abs(step); }
}
int a[100]; char p[2] = {10, 2};
volatile int len = 0, step = INT_MIN;
int main() { f(a, len, p, step); printf("no failure, a[0]=%d\n", a[0]); }
