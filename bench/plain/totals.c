// Accumulators that stay in memory because they may alias the data. -DUNCHECKED promotes them.
#include "../harness.h"

struct totals { uint32_t sum, bits; };

KERNEL void kernel(struct totals *totals, const uint32_t *in, int n) {
#ifndef UNCHECKED
  for (int i = 0; i < n; i++) { totals->sum += in[i]; totals->bits ^= in[i] << 1; }
#else
  struct totals local = *totals;
  for (int i = 0; i < n; i++) { local.sum += in[i]; local.bits ^= in[i] << 1; }
  *totals = local;
#endif
}

static words in;
static struct totals totals;
static void setup(void) { in = new_words(4000); watch(&totals, sizeof totals); }
static void run(void) { kernel(&totals, in.data, in.length); }
