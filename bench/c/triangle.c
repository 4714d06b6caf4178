// A triangular nest: the inner bound is the outer counter.
#include "../harness.h"

KERNEL void kernel(words lower, words v, int n) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++) AT(lower, i * n + j) += AT(v, i) ^ AT(v, j);
}

static words lower, v;
static void setup(void) { lower = new_words(cut(100 * 100)); v = new_words(100); }
static void run(void) { kernel(lower, v, opaque(100)); }
