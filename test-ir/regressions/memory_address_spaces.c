// A gs-relative offset does not compare with a flat address.
// RUN: %clang -O2 %s -o %t && %t | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %clang -O2 %s -o %t && %t | FileCheck %s
// CHECK: 105
#include <stdio.h>
#include <sys/syscall.h>
#include <asm/prctl.h>
#include <unistd.h>
__attribute__((noinline)) void sum(int __seg_gs *total, const int *a, long n) {
  for (long i = 0; i < n; i++) *total += a[i];
}
int a[64];
int main(void) {
  for (int i = 0; i < 64; i++) a[i] = 1;
  syscall(SYS_arch_prctl, ARCH_SET_GS, a);
  volatile long n = 64, offset = 40 * sizeof(int);
  sum((int __seg_gs *)offset, a, n);
  printf("%d\n", a[40]);
}
