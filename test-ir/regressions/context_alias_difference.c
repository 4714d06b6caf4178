// Even without dominators, LLVM knows the sign of a difference from the branch just before a pointer.
// RUN: %clang -O2 %s -o %t && %t | FileCheck %s
// CHECK: fail 0 0
#include <stdio.h>
#include <stdlib.h>
__attribute__((noreturn, noinline)) void fail(long k, long len) { printf("fail %ld %ld\n", k, len); exit(0); }
__attribute__((noinline)) void f(long *p, int *at, int *seen, long *out, long rows, long n, int own) {
  long spare[2] = {n, rows};
  int d = 8;
  for (long i = 0; i < rows; i++, d ^= 8) {
    int j = *at;
    p[d - j] = 0; seen[i] = i;
    if (j <= d) {
      long *len = own > 0 ? &p[j | -8] : &spare[own & 1];
      long k = 0;
      do {
        if (k >= *len) fail(k, *len);
        out[k] += i;
      } while (++k < n);
    }
  }
}
long p[16] = {8, 8, 8, 8, 8, 8, 8, 8};
int at = 4, seen[8]; long out[8];
volatile int rows = 4, n = 8, own = 1;
int main(void) { f(p + 8, &at, seen, out, rows, n, own); puts("no check failed"); }
