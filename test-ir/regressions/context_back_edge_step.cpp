// `done += ok` is a step of 1 only on the back edge, and the counted test comes before that.
// RUN: %raw %s | %opt -passes='function(sroa,tightloop)' -S -o %t.ll
// RUN: clang++ -w %t.ll -o %t && %t | FileCheck %s
// CHECK: result 1, done 2
#include <stdio.h>
int calls;
__attribute__((noinline)) bool attempt() { return ++calls < 3; }
__attribute__((noinline)) int f(int n, long *out) {
  long done = 0;
  int i = 0;
  bool ok;
  do {
    ok = attempt();
    done += ok;
    *out = done;
    if (++i >= n) return 1;  // every attempt was made
    fflush(stdout);
  } while (ok);
  return 2;                  // gave up early
}
volatile int n = 3;
int main() { long done; int r = f(n, &done); printf("result %d, done %ld\n", r, done); }
