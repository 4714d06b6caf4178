// Dynamic programming: shortest paths between all pairs.
#include "../harness.h"

#include <string.h>

KERNEL void shorten(uint32_t *d, int n) {
  for (int k = 0; k < n; k++)
    for (int i = 0; i < n; i++)
      for (int j = 0; j < n; j++)
        if (d[i * n + k] + d[k * n + j] < d[i * n + j]) d[i * n + j] = d[i * n + k] + d[k * n + j];
}

static words edges, paths;
static void setup(void) { edges = new_words(40 * 40); paths = new_words(40 * 40); }
static void run(void) {
  memcpy(paths.data, edges.data, edges.length * sizeof *edges.data);
  shorten(paths.data, opaque(40));
}
