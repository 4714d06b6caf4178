// Regrouping through an extension widens vectors too.
// RUN: %raw %s | %opt -passes='function(sroa,loop-rotate,loop-vectorize,tl-licm)' -S -o %t.ll
// RUN: clang -w %t.ll -o %t && %t | FileCheck %s
// CHECK: 6
#include <stdio.h>
__attribute__((noinline)) void f(long *restrict out, const int *restrict in, int a, int b, long n) {
  for (long i = 0; i < n; i++) out[i] = in[i] + a + b;
}
int in[64]; long out[64]; volatile int a = 1, b = 5, n = 64;
int main() { f(out, in, a, b, n); printf("%ld\n", out[9]); }
