// Loops that no guard alone can serve.
// RUN: %raw -g %s | %opt -passes='sroa,tl-dce,tl-bce' %remarks 2>&1 | FileCheck %s
// RUN: %same 'tl-bce<force>' %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce' %s
// RUN: %same clang %s
#include "../Inputs/checked.h"

KEPT void edges(int *out, const int *in, size_t length, size_t n, size_t radius) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop split: the fast copy loses 4 checks, 1 counter test
  for (size_t i = 0; i < n; i++) {
    int before = i >= radius ? AT(in, length, i - radius) : 0;
    int after = i + 1 < n ? AT(in, length, i + 1) : 0;
    AT(out, length + 1, i) = after - before;
  }
}

// The bound is beyond the length, and the loop normally leaves early.
KEPT size_t search(const int *a, size_t length, const int *b, size_t other, size_t limit) {
  size_t i = 0;
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop split
  for (; i < limit; i++) {
    int x = AT(a, length, i); // CHECK-DAG: :[[@LINE]]:{{.*}} removed from the main part
    if (x == AT(b, other, i) + 6) break;
  }
  return i;
}

KEPT unsigned filter(int *out, unsigned length, const int *in, unsigned n, int least) {
  unsigned kept = 0;
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop split
  for (unsigned i = 0; i < n; i++) {
    AT(out, length, kept) = in[i];
    if (in[i] >= least) kept++;
  }
  return kept;
}

// Near miss: with no count to merge it with, one check would only be traded for one counter.
KEPT size_t lone(const int *a, size_t length) {
  size_t i = 0;
  while (AT(a, length, i) != 22) i++; // CHECK-DAG: :[[@LINE]]:{{.*}} check kept: it is a small part
  return i;
}

int main(void) {
  EACH(length, 0, 14) EACH(n, 0, 14) EACH(x, 0, 4) {
    TRY(edges(A, B, length, n, x));
    TRY(printf("%zu ", search(A, length, B, n, x == 4 ? (size_t)-1 : x * 3)));
    TRY(printf("%u ", filter(A, length, B, n, x * 5)));
    TRY(printf("%zu ", lone(A, length * 2)));
  }
}
