// A counter's start would be divided by a library function that the original does not need.
// RUN: %clang -O2 --target=i386-linux -S %s -o - | FileCheck %s --implicit-check-not=__u
// CHECK: __divdi3
void cq(long long *a, int s, int n, long long d){ if (s<0) return; for (long long i=s;i<n;i++) a[i]=i/d; }
