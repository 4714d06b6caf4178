// These loops ask to be vectorized, so a division must not become a counter that carries.
// RUN: %clang -O2 -fopenmp-simd -Werror -Rpass=loop-vectorize -c %s -o %t 2>&1 | FileCheck %s
// CHECK-COUNT-2: remark: vectorized loop
void f(float *restrict a, const float *restrict b, unsigned n, unsigned m) {
#pragma clang loop vectorize(enable)
  for (unsigned i = 0; i < n; i++) a[i] = b[i % m] * 2;
}
void g(int *restrict a, int n, int m) {
#pragma omp simd
  for (int i = 0; i < n; i++) a[i] = i / m;
}
