// Dense algebra: the inner-product form of a matrix product.
#include "../harness.h"

KERNEL void multiply(double *c, const double *a, const double *b, int rows, int inner, int columns) {
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < columns; j++) {
      double sum = 0;
      for (int k = 0; k < inner; k++) sum += a[i * inner + k] * b[k * columns + j];
      c[i * columns + j] = sum;
    }
}

static double a[40 * 50], b[50 * 36], c[40 * 36];
static void setup(void) {
  for (int i = 0; i < 40 * 50; i++) a[i] = noise();
  for (int i = 0; i < 50 * 36; i++) b[i] = noise();
  watch(c, sizeof c);
}
static void run(void) { multiply(c, a, b, opaque(40), opaque(50), opaque(36)); }
