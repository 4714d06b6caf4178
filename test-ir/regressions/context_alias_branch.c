// LLVM keeps p[j + d] apart from *len because d != 0 where len is computed. Other rows skip that place.
// RUN: %clang -O2 %s -o %t && %t | FileCheck %s
// CHECK: fail 0 0
#include <stdio.h>
#include <stdlib.h>
__attribute__((noreturn, noinline)) void fail(long k, long len) { printf("fail %ld %ld\n", k, len); exit(0); }
__attribute__((noinline)) void f(long *p, unsigned *at, unsigned *seen, long *out, long rows, long n, int own) {
  long spare[2] = {n, rows};
  unsigned d = 1;
  for (long i = 0; i < rows; i++, d ^= 1) {
    unsigned j = *at;
    p[j + d] = 0; seen[i] = i;
    if (d != 0) {
      long *len = own > 0 ? &p[j] : &spare[own & 1];
      long k = 0;
      do {
        if (k >= *len) fail(k, *len);
        out[k] += i;
      } while (++k < n);
    }
  }
}
long p[4] = {8, 8, 8, 8};
unsigned at, seen[8]; long out[8];
volatile int rows = 4, n = 8, own = 1;
int main(void) { f(p, &at, seen, out, rows, n, own); puts("no check failed"); }
