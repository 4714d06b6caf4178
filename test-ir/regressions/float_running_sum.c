// A running float sum would drift from i * 0.1f, and then stop growing.
// RUN: %raw -ffast-math %s | %opt -passes='function(sroa,tightloop)' -S -o %t.ll
// RUN: clang -w -ffast-math %t.ll -o %t && %t | FileCheck %s
// CHECK: 99999.9 5000000.0
#include <stdio.h>
volatile float last;
__attribute__((noinline)) void f(int n, float dt) { for (int i = 0; i < n; i++) last = i * dt; }
int main() { f(1000000, 0.1f); printf("%.1f ", last); f(50000000, 0.1f); printf("%.1f\n", last); }
