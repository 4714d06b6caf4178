// Two sibling loops share a quotient, whose dividend is not negative only in the first.
// RUN: %clang -O2 %s -o %t && %t | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %clang -O2 %s -o %t && %t | FileCheck %s
// CHECK: fail 5 4
#include <stdio.h>
#include <stdlib.h>
__attribute__((noreturn, noinline)) void fail(long i, long n) { printf("fail %ld %ld\n", i, n); exit(0); }
__attribute__((noinline)) void f(int *a, long la, int *b, long lb, long n) {
  for (long i = 0; i < n; i++) {
    for (long j = 5; j < i; j += 2) { if (j >= la) fail(j, la); a[j] += 1; }
    long j = 5;
    do { if (j >= lb) fail(j, lb); b[j] += 1; j += 2; } while (j < i);
  }
}
int a[100], b[100];
volatile long la = 100, lb = 4, n = 3;
int main() { f(a, la, b, lb, n); printf("no failure, b[5]=%d\n", b[5]); }
