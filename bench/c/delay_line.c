// A ring buffer indexed through a run-time mask.
#include "../harness.h"

KERNEL void kernel(words out, words ring, int n, int head, int delay, int mask) {
  for (int i = 0; i < n; i++)
    AT(out, i) += AT(ring, (head + i) & mask) - AT(ring, (head + i - delay) & mask);
}

static words ring, out;
static void setup(void) { ring = new_words(cut(1024)); out = new_words(4000); }
static void run(void) { kernel(out, ring, opaque(4000), opaque(100), opaque(37), opaque(1023)); }
