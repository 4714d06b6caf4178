// Indices that are not linear, but have bounds.
// RUN: %raw -g %s | %opt -passes='sroa,tl-dce,tl-bce' %remarks 2>&1 | FileCheck %s
// RUN: %same 'tl-bce<force>' %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce' %s
// RUN: %same clang %s
#include "../Inputs/checked.h"

KEPT void divided(int *a, unsigned length, unsigned n, unsigned k) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned {{.*}} 4 checks
  for (unsigned i = 0; i < n; i++) AT(a, length, i / k) += AT(a, length, i >> k) + AT(a, length, i % k) + AT(a, length, i & k);
}

KEPT void by_type(int *a, size_t length, const unsigned char *text, int n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  for (int i = 0; i < n; i++) AT(a, length, (size_t)text[i]) += 1;
}

KEPT void clamped(int *a, int length, const int *b, int n, int top) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  for (int i = 0; i < n; i++) {
    int raw = b[i] - 2, index = raw < 0 ? 0 : raw > top ? top : raw;
    AT(a, length, index) += 1;
  }
}

// The terms have to cancel against the condition, or the guard is never true.
KEPT void under_a_condition(int *a, size_t length, size_t n, size_t weight) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop {{versioned|split}}
  for (size_t c = 0; c < n; c++)
    if (c >= weight) AT(a, length, c - weight) += 1;
}

KEPT int bisect(const int *a, int length, int n, int key) {
  int low = 0, high = n;
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (AT(a, length, middle) < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

KEPT void ring(int *a, int length, int n, int k, int size) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned
  for (int i = 0; i < n; i++, k = k + 1 == size ? 0 : k + 1) AT(a, length, k) += i;
}

KEPT void modular_ring(int *a, size_t length, int n, size_t k, size_t size) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned {{.*}} 2 checks
  for (int i = 0; i < n; i++, k = (k + 3) % size) AT(a, length, k) += AT(a, length, (size_t)i);
}

// One check has to stay. The other goes all the same.
KEPT void mixed(int *a, unsigned length, const int *b, unsigned n, unsigned count) {
  for (unsigned i = 0; i < n; i++) {
    unsigned index = AT(b, count, i); // CHECK-DAG: :[[@LINE]]:{{.*}} removed from the fast copy
    AT(a, length, index) += 1;        // CHECK-DAG: :[[@LINE]]:{{.*}} kept: it depends on a value that is loaded
  }
}

int main(void) {
  EACH(length, 0, 20) EACH(n, 0, 9) EACH(x, 1, 5) {
    TRY(divided(A, length, n, x));
    TRY(by_type(A, length * 14, T, n * 4));
    TRY(clamped(A, length, B, n, x * 4 - 6));
    TRY(under_a_condition(A, length, n * 2, x));
    TRY(printf("%d ", bisect(A, length, n * 2, x * 4)));
    TRY(ring(A, length, n * 2, x - 2, n));
    TRY(modular_ring(A, length, n, x * 2, n + x));
    TRY(mixed(A, length, B, n, x * 2));
  }
}
