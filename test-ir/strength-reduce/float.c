// RUN: %raw -ffast-math %s | %opt -passes='sroa,tl-strength-reduce' -S | FileCheck %s
// RUN: %raw -g %s | %opt -passes='sroa,tl-strength-reduce' %remarks 2>&1 | FileCheck %s --check-prefix=STRICT
// RUN: %same tl-strength-reduce %s
// RUN: %same 'tl-strength-reduce<audit>' %s
// RUN: %same tl-strength-reduce %s -ffast-math -DEXACT
#include <stdio.h>

// CHECK-LABEL: @ramp(
// CHECK:       %tl.sum = phi double
// CHECK-NOT:   {{sitofp|fmul}}
// CHECK:       fadd double %tl.sum
__attribute__((noinline)) void ramp(double *out, int from, int to) {
  for (int i = from; i < to; i++) out[i] = i * 0.375; // STRICT: :[[@LINE]]:{{.*}} to a running sum
}

// Near misses: the factor is unknown, has too many bits, or would change the sign of zero; or the
// counter has too many bits for a float.
// CHECK-LABEL: @drifting(
// CHECK-NOT:   tl.sum
__attribute__((noinline)) void drifting(double *out, int from, int to, double step) {
  for (int i = from; i < to; i++) out[i] = i * step;    // STRICT-DAG: :[[@LINE]]:{{.*}} would drift
  for (int i = from; i < to; i++) out[i] = i * 0.1;     // STRICT-DAG: :[[@LINE]]:{{.*}} would drift
  for (int i = from; i < to; i++) out[i] = i * -0.5;    // STRICT-DAG: :[[@LINE]]:{{.*}} would drift
  for (int i = from; i < to; i++) out[i] = i * 0.5f;    // STRICT-DAG: :[[@LINE]]:{{.*}} would drift
}

// CHECK-LABEL: @scale(
// CHECK:       %tl.reciprocal = fdiv double 1.0{{.*}}, %by
// CHECK:       for.body:
// CHECK-NOT:   fdiv
// CHECK:       fmul {{.*}} %tl.reciprocal
__attribute__((noinline)) void scale(double *a, int n, double by) {
  for (int i = 0; i < n; i++) a[i] /= by; // STRICT: :[[@LINE]]:{{.*}} would round differently
}

int main(void) {
#ifdef EXACT
  volatile double step = 0.25, by = 8;
#else
  volatile double step = 0.1, by = 3;
#endif
  double a[40] = {0};
  drifting(a, 0, 20, step);
  ramp(a, 3, 40);
  scale(a, 40, by);
  for (int i = 0; i < 40; i++) printf("%a\n", a[i]);
}
