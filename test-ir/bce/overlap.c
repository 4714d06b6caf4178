// Lengths, pointers and cursors that a byte store may overwrite.
// RUN: %raw -g %s | %opt -passes='sroa,tl-dce,tl-licm<no-version>,tl-cse,tl-bce' %remarks 2>&1 | FileCheck %s
// RUN: %same 'tl-bce<force>' %s
// RUN: %same 'tl-dce,tl-licm<no-version>,tl-cse,tl-bce' %s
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

// The lengths are read on both arms of a branch, or after it. Each path reads them all.
KEPT void either_way(struct buffer *to, struct buffer *from, const unsigned char *flags, size_t n) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} loop versioned {{.*}} 3 checks
  for (size_t i = 0; i < n; i++) {
    unsigned char byte = flags[i] & 1 ? AT(from->bytes, from->length, i) : AT(from->bytes, from->length, i) + 1;
    AT(to->bytes, to->length, i) = byte;
  }
}

// Near miss: the buffer may be null in a run that never reads it.
KEPT void one_way(struct buffer *to, const unsigned char *flags, size_t n) {
  for (size_t i = 0; i < n; i++)
    if (flags[i] == 255) AT(to->bytes, to->length, i) = 0; // CHECK-DAG: :[[@LINE]]:{{.*}} check kept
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
    TRY(either_way(&b, &other, T + 200 + x, x * 5));
    TRY(one_way(NULL, T, n));
    TRY(calling(&b, x));
    // The ninth store shortens the buffer.
    inside.b = (struct buffer){length, inside.before, 0};
    TRY(fill(&inside.b, n, 0));
    inside.b = (struct buffer){length, inside.before, x};
    TRY(append(&inside.b, n, 0));
    printf("%zu %zu %zu\n", b.used, inside.b.length, inside.b.used);
  }
}
