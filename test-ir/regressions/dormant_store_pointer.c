// A write-back must not use the pointer of a store that never runs, which is poison.
// The mapping is only reserved.
// RUN: %clang -O2 %s -o %t && %t | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %clang -O2 %s -o %t && %t | FileCheck %s
// CHECK: right place 7, wrong place 0
#include <stdio.h>
#include <sys/mman.h>
typedef struct { char tag, rest[15]; } Cell;
__attribute__((noinline)) void mark(Cell *a, int k, const char *kind, long n) {
  for (long i = 0; i < n; i++) {
    if (kind[i] == 1) a[k * 3].tag = 1;   // never runs, so its int overflow does not happen
    a[(long)k * 3].tag = kind[i];
  }
}
int main(void) {
  static char kind[64] = {[63] = 7};
  Cell *a = (Cell *)mmap(0, 65L << 30, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0) + (1L << 31);
  volatile int k = 715827883; volatile long n = 64;
  mark(a, k, kind, n);
  long at = (long)k * 3;
  printf("right place %d, wrong place %d\n", a[at].tag, a[at - (1L << 32)].tag);
}
