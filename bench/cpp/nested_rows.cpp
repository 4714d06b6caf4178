// Vectors of byte vectors: each store may alias every row's pointer and length.
#include "../harness.h"

using Rows = std::vector<std::vector<uint8_t>>;

KERNEL void kernel(Rows &next, const Rows &now, size_t rows, size_t columns) {
  for (size_t y = 1; y < rows; y++)
    for (size_t x = 0; x + 1 < columns; x++) next[y][x] = now[y - 1][x] + now[y][x + 1];
}

static Rows now(8), next(8);
static void setup() {
  for (int y = 0; y < 8; y++) { fill(now[y], y == 5 ? cut(700) : 700); fill(next[y], 700); }
}
static void run() { kernel(next, now, opaque(8), opaque(700)); }
