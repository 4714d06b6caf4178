// Sparse algebra: a compressed-row matrix, held in a struct, times a vector.
#include "../harness.h"

struct matrix { int rows, *starts, *columns; float *values; };

KERNEL void multiply(float *y, const struct matrix *m, const float *x) {
  for (int row = 0; row < m->rows; row++) {
    y[row] = 0;
    for (int k = m->starts[row]; k < m->starts[row + 1]; k++) y[row] += m->values[k] * x[m->columns[k]];
  }
}

static int starts[257], columns[256 * 32];
static struct matrix m = {256, starts, columns};
static floats x, y;
static void setup(void) {
  for (int row = 0; row < 256; row++) starts[row + 1] = starts[row] + 4 + noise() % 28;
  for (int k = 0; k < starts[256]; k++) columns[k] = noise();
  m.values = new_floats(starts[256]).data;
  x = new_floats(256);
  y = new_floats(256);
}
static void run(void) { multiply(y.data, &m, x.data); }
