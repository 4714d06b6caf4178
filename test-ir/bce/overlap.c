// Lengths, pointers and cursors that a byte store may overwrite.
// RUN: %raw -g %s | %opt -passes='sroa,tl-dce,tl-bce' %remarks 2>&1 | FileCheck %s
// RUN: %same 'tl-bce<force>' %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce' %s
// RUN: %same clang %s
#include "../Inputs/checked.h"

struct buffer { size_t length; unsigned char *bytes; size_t used; };

KEPT void fill(struct buffer *b, size_t n, unsigned char value) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned {{.*}} 1 check, 2 reloads
  for (size_t i = 0; i < n; i++) AT(b->bytes, b->length, i) = value;
}

KEPT void append(struct buffer *b, size_t n, unsigned char value) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned {{.*}} 1 check, 3 reloads
  for (size_t i = 0; i < n; i++) AT(b->bytes, b->length, b->used++) = value;
}

// The second buffer is read only once the first check has passed, and may be null otherwise.
KEPT void copy(struct buffer *to, struct buffer *from, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned {{.*}} 2 checks, 4 reloads
  for (size_t i = 0; i < n; i++) {
    unsigned char byte = AT(from->bytes, from->length, i);
    AT(to->bytes, to->length, i) = byte;
  }
}

static void (*volatile hook)(void) = show;

// Near miss: no test can tell what a call writes.
KEPT void calling(struct buffer *b, size_t n) {
  for (size_t i = 0; i < n; i++) {
    AT(b->bytes, b->length, i) = 1; // CHECK-DAG: :[[@LINE]]:{{.*}} kept: a store or call in the loop may change
    hook();
  }
}

static struct { unsigned char before[8]; struct buffer b; } inside;

int main(void) {
  EACH(length, 0, 16) EACH(n, 0, 16) EACH(x, 0, 3) {
    struct buffer b = {length, T, x}, other = {n, T + 100, 0};
    TRY(fill(&b, n, x));
    TRY(append(&b, n, x));
    TRY(copy(&b, &other, x * 5));
    if (n == 0) TRY(copy(NULL, &other, x));
    TRY(calling(&b, x));
    // The ninth store shortens the buffer.
    inside.b = (struct buffer){length, inside.before, 0};
    TRY(fill(&inside.b, n, 0));
    inside.b = (struct buffer){length, inside.before, x};
    TRY(append(&inside.b, n, 0));
    printf("%zu %zu %zu\n", b.used, inside.b.length, inside.b.used);
  }
}
