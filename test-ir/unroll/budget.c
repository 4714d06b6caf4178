// What the size and register budget decides by itself.
// RUN: clang --target=x86_64-linux-gnu -O2 -Xclang -disable-llvm-passes -gline-tables-only -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='sroa,tl-dce,tl-rotate,tl-unroll' -pass-remarks=tl-unroll \
// RUN:   -pass-remarks-missed=tl-unroll -disable-output %t.ll 2>&1 | FileCheck %s
// RUN: %opt -passes='sroa,tl-dce,tl-rotate,tl-unroll<size=8>' -pass-remarks-missed=tl-unroll \
// RUN:   -disable-output %t.ll 2>&1 | FileCheck %s --check-prefix=SMALL
// RUN: %same tightloop %s
// RUN: %same 'tightloop<force>' %s
int printf(const char *, ...);

unsigned plain(const unsigned *a, int n, unsigned s) {
  // CHECK: budget.c:[[@LINE+2]]:{{.*}} loop unrolled by 8
  // SMALL: budget.c:[[@LINE+1]]:{{.*}} would exceed the size budget
  for (int i = 0; i < n; i++) s = s * 31 + a[i];
  return s;
}

unsigned nest(const unsigned *a, unsigned s) {
  // CHECK: budget.c:[[@LINE+3]]:{{.*}} loop unrolled fully: 3 iterations
  // CHECK: budget.c:[[@LINE+1]]:{{.*}} loop unrolled fully: 2 iterations
  for (int y = 0; y < 2; y++)
    for (int x = 0; x < 3; x++) s = s * 31 + a[3 * y + x];
  return s;
}

unsigned brief(const unsigned *a, int n, unsigned s) {
  // CHECK: budget.c:[[@LINE+1]]:{{.*}} too few iterations to repay a guard
  for (int i = 0; i < (n & 7); i++) s = s * 31 + a[i];
  return s;
}

unsigned strided(const unsigned *a, int n, int step, unsigned s) {
  // CHECK: budget.c:[[@LINE+1]]:{{.*}} would take a division
  for (int i = 0; i < n; i += step) s = s * 31 + a[i];
  return s;
}

unsigned crowded(const unsigned *p, int n) {
  unsigned a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, j = 9, k = 10, l = 11, m = 12;
  unsigned q = 13, r = 14;
  // CHECK: budget.c:[[@LINE+1]]:{{.*}} no register to spare
  for (int i = 0; i < n; i++) {
    a += r ^ p[i], b += a, c ^= b, d += c, e ^= d, f += e, g ^= f;
    h += g, j ^= h, k += j, l ^= k, m += l, q ^= m, r += q;
  }
  return r;
}

__attribute__((cold, noinline)) unsigned seldom(const unsigned *a, int n, unsigned s) {
  // CHECK: budget.c:[[@LINE+1]]:{{.*}} loop not unrolled
  for (int i = 0; i < n; i++) s = s * 31 + a[i];
  return s;
}

int main(void) {
  unsigned a[40];
  for (int i = 0; i < 40; i++) a[i] = i * i + 2;
  for (int n = -1; n < 34; n++) {
    printf("%u %u %u ", plain(a, n, 1), nest(a + n + 1, 1), brief(a, n, 1));
    printf("%u %u %u\n", strided(a, n, n % 3 + 2, 1), crowded(a, n), seldom(a, n, 1));
  }
}
