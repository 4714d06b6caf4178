// Stencil: a 3x3 filter with run-time weights, clamped to a byte.
#include "../harness.h"

KERNEL void convolve(uint8_t *out, const uint8_t *in, int width, int height, const int *weights, int total) {
  for (int y = 1; y < height - 1; y++)
    for (int x = 1; x < width - 1; x++) {
      int sum = 0;
      for (int dy = -1; dy <= 1; dy++)
        for (int dx = -1; dx <= 1; dx++) sum += weights[(dy + 1) * 3 + dx + 1] * in[(y + dy) * width + x + dx];
      sum /= total;
      out[y * width + x] = sum < 0 ? 0 : sum > 255 ? 255 : sum;
    }
}

static bytes in, out;
static int weights[9];
static void setup(void) {
  in = new_bytes(120 * 50);
  out = new_bytes(120 * 50);
  for (int i = 0; i < 9; i++) weights[i] = noise() % 4;
}
static void run(void) { convolve(out.data, in.data, opaque(120), opaque(50), weights, opaque(15)); }
