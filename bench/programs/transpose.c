// Dense algebra: a transposition in tiles.
#include "../harness.h"

KERNEL void transpose(uint32_t *out, const uint32_t *in, int rows, int columns, int tile) {
  for (int top = 0; top < rows; top += tile)
    for (int left = 0; left < columns; left += tile)
      for (int y = top; y < top + tile && y < rows; y++)
        for (int x = left; x < left + tile && x < columns; x++) out[x * rows + y] = in[y * columns + x];
}

static words in, out;
static void setup(void) { in = new_words(70 * 90); out = new_words(70 * 90); }
static void run(void) { transpose(out.data, in.data, opaque(70), opaque(90), opaque(16)); }
