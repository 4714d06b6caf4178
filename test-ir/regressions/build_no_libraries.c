// This program has no __udivti3.
// RUN: %clang -O2 -nostdlib -static -Rpass=tl- %s -o %t 2>&1 | FileCheck %s
// CHECK: reduced to a multiplication
__attribute__((noinline)) void scale(unsigned long *a, long n, unsigned long d) {
  for (long i = 0; i < n; i++) a[i] /= d;
}
unsigned long a[8]; volatile long n = 8, d = 3;
void _start(void) { scale(a, n, d); __asm__ volatile("syscall" :: "a"(60), "D"(0)); }
