// Sorting: counting passes over each byte of the keys.
#include "../harness.h"

KERNEL void sort_by_byte(uint32_t *out, const uint32_t *in, int n, int byte) {
  int starts[257];
  for (int d = 0; d <= 256; d++) starts[d] = 0;
  for (int i = 0; i < n; i++) starts[(in[i] >> 8 * byte & 255) + 1]++;
  for (int d = 1; d <= 256; d++) starts[d] += starts[d - 1];
  for (int i = 0; i < n; i++) out[starts[in[i] >> 8 * byte & 255]++] = in[i];
}

static words keys, odd, even;
static void setup(void) {
  keys = new_words(2000);
  odd = new_words(2000);
  even = new_words(2000);
  for (int i = 1; i < keys.length; i++) keys.data[i] += keys.data[i - 1] * 2654435761u;
}
static void run(void) {
  for (int byte = 0; byte < 4; byte++)
    sort_by_byte(byte % 2 ? odd.data : even.data, byte % 2 ? even.data : byte ? odd.data : keys.data,
                 keys.length, byte);
}
