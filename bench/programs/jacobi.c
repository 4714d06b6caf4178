// Stencil: one sweep of a seven-point average over a cube.
#include "../harness.h"

#define CELL(grid, x, y, z) grid[((z) * n + (y)) * n + (x)]

KERNEL void sweep(float *next, const float *now, int n) {
  for (int z = 1; z < n - 1; z++)
    for (int y = 1; y < n - 1; y++)
      for (int x = 1; x < n - 1; x++)
        CELL(next, x, y, z) = (CELL(now, x - 1, y, z) + CELL(now, x + 1, y, z) + CELL(now, x, y - 1, z) +
                               CELL(now, x, y + 1, z) + CELL(now, x, y, z - 1) + CELL(now, x, y, z + 1) +
                               2 * CELL(now, x, y, z)) * 0.125f;
}

static floats now, next;
static void setup(void) { now = new_floats(26 * 26 * 26); next = new_floats(26 * 26 * 26); }
static void run(void) { sweep(next.data, now.data, opaque(26)); }
