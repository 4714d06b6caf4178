// The source never evaluates abs(INT_MIN). Frozen, it may make a count 0.
// RUN: %raw %s | %opt -passes='function(sroa,tl-lftr)' -S -o %t.ll
// RUN: clang -w %t.ll -o %t && %t | FileCheck %s
// CHECK: a[0]=2
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
__attribute__((noinline)) void f(char *p, int n, int gap) {
  for (int i = 0; i < n; i += abs(gap) + 1, p++)
    if ((*p)++) break;
}
char a[100] = {1};
volatile int n = 10, gap = INT_MIN;
int main() { f(a, n, gap); printf("a[0]=%d\n", a[0]); }
