// Checked loops that the plugin versions, for the tests of each way to host it.
#include "kernels.h"

void gather(struct slice *to, const struct slice *from, long offset, long stride, long count) {
  for (long i = 0; i < count; i++)
    AT(to, i) += AT(from, offset + i * stride);
}

long sum_rows(const struct slice *grid, long width, long height) {
  long sum = 0;
  for (long y = 0; y < height; y++)
    for (long x = 0; x < width; x++)
      sum += AT(grid, y * width + x) * (x + 1);
  return sum;
}
