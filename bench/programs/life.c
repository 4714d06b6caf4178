// Stencil: a generation of Life on a torus.
#include "../harness.h"

KERNEL void step(uint8_t *next, const uint8_t *now, int width, int height) {
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++) {
      int up = (y + height - 1) % height, down = (y + 1) % height;
      int left = (x + width - 1) % width, right = (x + 1) % width;
      int around = now[up * width + left] + now[up * width + x] + now[up * width + right] +
                   now[y * width + left] + now[y * width + right] +
                   now[down * width + left] + now[down * width + x] + now[down * width + right];
      next[y * width + x] = (around | now[y * width + x]) == 3;
    }
}

static bytes now, next;
static void setup(void) {
  now = new_bytes(80 * 60);
  next = new_bytes(80 * 60);
  for (int i = 0; i < now.length; i++) now.data[i] = now.data[i] < 90;
}
static void run(void) { step(next.data, now.data, opaque(80), opaque(60)); }
