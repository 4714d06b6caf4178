// After a `reserve`, a loop of `push_back` vectorizes.
// RUN: %clangxx -O2 -c -o /dev/null -Rpass='tl-bce|loop-vectorize' %s 2>&1 | FileCheck %s
// RUN: %same clang %s
// CHECK: never stops to report an error or to grow
// CHECK: vectorized loop
#include <cstdio>
#include <vector>

[[gnu::noinline]] void convert(std::vector<float> &out, const short *in, long n, float gain) {
  for (long i = 0; i < n; i++) out.push_back(in[i] * gain);
}

int main() {
  short in[50];
  for (volatile int i = 0; i < 50; i = i + 1) in[i] = i * 37;
  for (volatile int room = 0; room < 56; room = room + 1) {
    std::vector<float> out(3, 1);
    out.reserve(room);
    convert(out, in, 50, 0.5);
    std::printf("%zu %zu %g %g\n", out.size(), out.capacity(), out[3], out.back());
  }
}
