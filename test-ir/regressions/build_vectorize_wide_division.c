// A 64-bit reciprocal needs a 128-bit product, which no vector lane holds.
// REQUIRES: llvm22
// RUN: %clang -O2 --target=riscv64 -march=rv64gcv -Werror -Rpass=loop-vectorize -c %s -o %t 2>&1 | FileCheck %s
// CHECK-COUNT-3: remark: vectorized loop
#define F(T,N) void N(T *restrict a, int n, T d){ _Pragma("clang loop vectorize(enable)") for (int i=0;i<n;i++) a[i]/=d; }
F(unsigned,u32)
F(unsigned long,ul)
F(long,sl)
