// The fast copy is a plain fill, and this program has no memset.
// RUN: %clang -O2 -nostdlib -static -Rpass=tl- %s -o %t 2>&1 | FileCheck %s
// CHECK: load hoisted out of a copy
struct buf { char *data; unsigned long size; };
__attribute__((noinline)) void clear(struct buf *b) {
  for (unsigned long i = 0; i < b->size; i++) b->data[i] = 0;
}
struct buf g;
void _start(void) { clear(&g); __builtin_trap(); }
