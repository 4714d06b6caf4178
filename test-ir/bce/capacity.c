// Tests of capacity, whose rare side grows the buffer and comes back.
// RUN: %clang -O2 -c -o /dev/null -Rpass=tl-bce -Rpass-missed=tl-bce -fno-caret-diagnostics %s 2>&1 \
// RUN:   | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tl-bce<no-capacity>' %clang -O2 -c -o /dev/null -Rpass=tl-bce %s 2>&1 \
// RUN:   | FileCheck %s --allow-empty --check-prefix=OFF
// RUN: %same clang %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %same clang %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce<force>' %s
// OFF-NOT: never stops
#include "../Inputs/checked.h"
#undef KEPT
#define KEPT __attribute__((noinline, weak))

typedef struct { int *data; size_t length, capacity; } Vector;

// It moves the data, so that a stale pointer would show.
KEPT void grow(Vector *v) {
  printf("grow at %zu ", v->length);
  int *other = v->data == A ? B : A;
  for (size_t i = 0; i < v->length; i++) other[i] = v->data[i];
  v->data = other, v->capacity += 7;
}

#define PUSH(v, x) \
  do { \
    size_t at = v->length; \
    if (at == v->capacity) grow(v); \
    v->data[at] = (x), v->length = at + 1; \
  } while (0)

KEPT void fill(Vector *v, const unsigned char *from, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} never stops to report an error or to grow
  for (size_t i = 0; i < n; i++) PUSH(v, from[i] * 3);
}

// The capacity is in a register, and the original takes over where the room runs out.
KEPT size_t more(size_t capacity) { return printf("more ") + capacity; }
KEPT size_t in_registers(int *data, size_t length, size_t capacity, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} never stops to report an error or to grow
  for (size_t i = 0; i < n; i++) {
    if (length == capacity) capacity = more(capacity);
    data[length++] = i;
  }
  return capacity;
}

// Another call may change the capacity too.
KEPT void shrink(Vector *v) { v->capacity -= v->capacity > v->length; }
KEPT void shrinking(Vector *v, size_t n) {
  for (size_t i = 0; i < n; i++) {
    // CHECK-DAG: :[[@LINE+1]]:{{.*}} check kept: a store or call in the loop may change
    PUSH(v, i);
    shrink(v);
  }
}

int main(void) {
  EACH(n, 0, 2) EACH(capacity, 2, 4) {
    Vector v = {A, 2, capacity};
    TRY(fill(&v, T, n), printf("%zu %zu ", v.length, in_registers(B, 2, capacity, n)));
  }
  // The bytes that are read are those of the length, which each push changes.
  EACH(n, 1, 8) {
    Vector v = {A, 2, 40};
    TRY(fill(&v, (unsigned char *)&v.length, n));
  }
  EACH(capacity, 2, 45) {
    Vector v = {A, 2, capacity}, w = v;
    TRY(fill(&v, T, 40), printf("%zu %zu ", v.length, v.capacity));
    TRY(shrinking(&w, 20));
    TRY(printf("%zu ", in_registers(A, 2, capacity, 40)));
  }
}
