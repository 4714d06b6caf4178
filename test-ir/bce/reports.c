// Checks that report and carry on. The same reports appear in the same order.
// DEFINE: %{checks} = -O2 -fsanitize=array-bounds,signed-integer-overflow
// RUN: %clang %{checks} -c -o /dev/null -Rpass=tl-bce -Rpass-missed=tl-bce %s 2>&1 | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tl-bce<no-reports>' %clang %{checks} -c -o /dev/null -Rpass=tl-bce %s \
// RUN:   2>&1 | FileCheck %s --allow-empty --check-prefix=OFF
// RUN: clang %{checks} %s -o %t && %t > %t.expected 2>&1
// RUN: FileCheck %s --check-prefix=REPORTS < %t.expected
// RUN: %clang %{checks} %s -o %t && %t 2>&1 | diff %t.expected -
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %clang %{checks} %s -o %t && %t 2>&1 | diff %t.expected -
// RUN: %clang %{checks} -fsanitize-minimal-runtime -c -o /dev/null -Rpass=tl-bce %s 2>&1 \
// RUN:   | FileCheck %s --check-prefix=MINIMAL
// OFF-NOT: check removed
// MINIMAL: loop versioned
// REPORTS: index 64 out of bounds
// REPORTS: signed integer overflow
// REQUIRES: llvm22
#include <stdio.h>
#define KEPT __attribute__((noinline, weak))

struct { int level[64], spill[64]; } line;
typedef struct { int from, n; } Span;

KEPT void add(int from, int n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned behind one guard
  for (int i = 0; i < n; i++) line.level[from + i] ^= i;
}

// The handlers could change the span, so LLVM loads it in each iteration.
KEPT void add_span(const Span *span, float *out) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} never stops to report an error
  for (int i = 0; i < span->n; i++) out[i] = line.level[span->from + i];
}

KEPT int product(int n) {
  int product = 1;
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} check kept
  for (int i = 0; i < n; i++) product *= line.level[i] | 3;
  return product;
}

int main(void) {
  float out[64];
  setvbuf(stdout, 0, _IONBF, 0);
  for (volatile int from = 20; from < 28; from++) {
    add(from, 40);
    add_span(&(Span){from - 2, 40}, out);
    printf("%d %d %g\n", line.level[63], line.spill[1], out[39]);
  }
  printf("%d\n", product(40));
}
