// A polynomial of the counter. -DUNCHECKED is the form with forward differences.
#include "../harness.h"

KERNEL void kernel(uint32_t *out, uint32_t n, uint32_t a, uint32_t b) {
#ifndef UNCHECKED
  for (uint32_t i = 0; i < n; i++) out[i] += a * i * i + b * i;
#else
  for (uint32_t i = 0, value = 0, rise = a + b; i < n; i++, value += rise, rise += 2 * a)
    out[i] += value;
#endif
}

static words out;
static void setup(void) { out = new_words(4000); }
static void run(void) { kernel(out.data, out.length, opaque(5), opaque(9)); }
