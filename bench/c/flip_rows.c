// A bottom-up image: the stride between rows is a negative run-time value.
#include "../harness.h"

KERNEL void kernel(bytes out, bytes in, int first, int stride, int width, int height) {
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++) AT(out, y * width + x) = ~AT(in, first + y * stride + x);
}

static bytes in, out;
static void setup(void) { in = new_bytes(256 * 40); out = new_bytes(250 * 40); }
// A short run starts too low, so the index goes below zero part-way.
static void run(void) { kernel(out, in, opaque(cut(256 * 39)), opaque(-256), opaque(250), opaque(40)); }
