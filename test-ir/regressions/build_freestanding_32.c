// A 32-bit target has no 64-bit division, and this program has no __udivdi3.
// RUN: %clang -O2 -m32 -ffreestanding -nostdlib -static -Rpass=tl- %s -o %t 2>&1 | FileCheck %s
// CHECK: reduced to a multiplication
__attribute__((noinline)) void scale(unsigned *a, int n, unsigned d) {
  for (int i = 0; i < n; i++) a[i] /= d;
}
unsigned a[8]; volatile int n = 8, d = 3;
void _start(void) { scale(a, n, d); __asm__ volatile("int $0x80" :: "a"(1), "b"(0)); }
