// A counter divided by an invariant. -DUNCHECKED is the reduced form.
#include "../harness.h"

KERNEL void kernel(uint32_t *out, const uint32_t *in, int n, int width) {
#ifndef UNCHECKED
  for (int i = 0; i < n; i++) out[i] += in[i / width] ^ i % width;
#else
  for (int i = 0, row = 0, column = 0; i < n; i++) {
    out[i] += in[row] ^ column;
    if (++column == width) column = 0, row++;
  }
#endif
}

static words in, out;
static void setup(void) { in = new_words(200); out = new_words(4000); }
static void run(void) { kernel(out.data, in.data, out.length, opaque(23)); }
