// RUN: clang --target=x86_64-linux-gnu -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes=sroa,tl-dce,tl-rotate,tl-pre -pass-remarks-missed=tl-pre -disable-output %t.ll 2>&1 | FileCheck %s
// RUN: %opt -passes='sroa,tl-dce,tl-rotate,tl-pre<force>' -pass-remarks=tl-pre -disable-output %t.ll 2>&1 \
// RUN:   | FileCheck %s --check-prefix=FORCED

// CHECK: the loop has no register to carry the value in
// FORCED: computation replaced by the value from the iteration before
unsigned crowded(const unsigned *p, int n, unsigned a, unsigned b, unsigned c, unsigned d) {
  unsigned e = a, f = b, g = c, h = d, j = 9, k = 10, l = 11, m = 12, q = 13;
  for (int i = 0; i < n; i++) {
    a += q ^ p[i], b += a ^ p[i + 1], c ^= b, d += c, e ^= d, f += e;
    g ^= f, h += g, j ^= h, k += j, l ^= k, m += l, q ^= m;
  }
  return q;
}
