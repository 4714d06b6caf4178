// Without a floating-point unit, each new kind of operation is a new library call.
// RUN: %raw --target=riscv64 -march=rv64im -freciprocal-math %s | %opt -passes='sroa,tl-strength-reduce' %remarks 2>&1 | FileCheck %s
// CHECK-COUNT-2: may do floating point in its run-time library
void fd(float *a, int n, float d){ for (int i=0;i<n;i++) a[i]/=d; }
void fs(double *a, int n){ for (int i=0;i<n;i++) a[i]=i*0.5; }
