// Dense algebra: LU factorisation in place, without pivoting.
#include "../harness.h"

#include <string.h>

KERNEL void factor(double *a, int n) {
  for (int k = 0; k < n; k++)
    for (int i = k + 1; i < n; i++) {
      a[i * n + k] /= a[k * n + k];
      for (int j = k + 1; j < n; j++) a[i * n + j] -= a[i * n + k] * a[k * n + j];
    }
}

enum { N = 60 };
static double matrix[N * N], work[N * N];
static void setup(void) {
  for (int i = 0; i < N * N; i++) matrix[i] = noise() + (i % (N + 1) ? 0 : 256 * N);
  watch(work, sizeof work);
}
static void run(void) { memcpy(work, matrix, sizeof work); factor(work, opaque(N)); }
