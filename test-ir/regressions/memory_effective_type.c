// An unsigned store must not pass a float store that changes the effective type of the memory.
// RUN: %clang -O2 %s -o %t && %t | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %clang -O2 %s -o %t && %t | FileCheck %s
// CHECK: 1
#include <stdio.h>
#include <stdlib.h>
__attribute__((noinline)) void f(unsigned *hash, float *out, const unsigned *a, long n) {
  for (long i = 0; i < n; i++) { *hash = *hash * 3 + a[i]; out[i] = 1.0f; }
}
int main(void) {
  static unsigned a[64] = {[63] = 5};
  float *out = malloc(64 * 4);
  unsigned *hash = (unsigned *)out + 63;   // an unsigned until the very last store makes it a float
  *hash = 0;
  volatile long n = 64;
  f(hash, out, a, n);
  printf("%g\n", out[63]);
}
