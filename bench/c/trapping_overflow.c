// Index arithmetic under trapping UBSan: each signed + and * is tested for overflow.
// checks: -fsanitize=signed-integer-overflow -fsanitize-trap=signed-integer-overflow
#include "../harness.h"

KERNEL void kernel(uint32_t *out, const uint32_t *in, int n, int first, int step) {
  for (int i = 0; i < n; i++) out[i] += in[2 * i + 1] ^ (uint32_t)(first + i * step);
}

static words in, out;
static void setup(void) { in = new_words(6000); out = new_words(3000); }
// In a short run, first + i * step overflows part-way.
static void run(void) { kernel(out.data, in.data, out.length, opaque(5), opaque(short_run ? 1 << 20 : 7)); }
