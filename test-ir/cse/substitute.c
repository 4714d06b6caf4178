// RUN: clang --target=x86_64-linux-gnu -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes=sroa,tl-cse -pass-remarks=tl- -S %t.ll 2>%t.remarks | FileCheck %s
// RUN: grep 'cheap value computed again at its use' %t.remarks | count 1
// RUN: %same 'tl-cse<force>' %s
int printf(const char *, ...);

// CHECK-LABEL: @crowded(
// CHECK: add i32 %{{.*}}, 77
// CHECK: add i32 %{{.*}}, 77
unsigned crowded(unsigned n, unsigned *p) {
  p[0] = n + 77;
  unsigned a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, j = 9, k = 10, l = 11, m = 12;
  for (unsigned i = 0; i < n; i++) {
    a += m ^ p[i], b += a, c ^= b, d += c, e ^= d, f += e;
    g ^= f, h += g, j ^= h, k += j, l ^= k, m += l;
  }
  return m * (n + 77);
}

// CHECK-LABEL: @roomy(
// CHECK: add i32 %{{.*}}, 77
// CHECK-NOT: add i32 %{{.*}}, 77
unsigned roomy(unsigned n, unsigned *p) {
  p[0] = n + 77;
  unsigned a = 1;
  for (unsigned i = 0; i < n; i++) a += p[i];
  return a * (n + 77);
}

int main(void) {
  unsigned p[] = {1, 2, 3, 4};
  for (unsigned n = 0; n < 5; n++) printf("%u %u\n", crowded(n, p), roomy(n, p));
}
