// Runs of checks at constant offsets.
// RUN: %clang -O2 -c -o /dev/null -Rpass=tl-bce -Rpass-missed=tl-bce -fno-caret-diagnostics %s 2>&1 \
// RUN:   | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tl-bce<no-runs>' %clang -O2 -c -o /dev/null -Rpass=tl-bce %s 2>&1 \
// RUN:   | FileCheck %s --allow-empty --check-prefix=OFF
// RUN: %same clang %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<audit>' %same clang %s
// RUN: %same 'tl-dce,tl-rotate,tl-bce<force>' %s
// OFF-NOT: check merged
#include "../Inputs/checked.h"
#undef KEPT
#define KEPT __attribute__((noinline, weak))
#define B(i) AT(b, length, (size_t)(i))

KEPT unsigned header(const unsigned char *b, size_t length) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} check merged
  return B(0) | B(1) << 8 | B(2) << 16 | (unsigned)B(3) << 24 | B(4) * B(5);
}

// The stores before the check that fails have to be made, and the offset may be about to wrap.
KEPT void put(unsigned char *b, size_t length, size_t o, unsigned x) {
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} check merged
  B(o) = x, B(o + 1) = x >> 8, B(o + 2) = x >> 16, B(o + 3) = x >> 24, B(o + 4) = x, B(o + 5) = x;
}

KEPT long fields(const unsigned char *b, size_t length, int *out) {
  if (length < 1) return -1;
  out[0] = b[0];
  // CHECK-DAG: :[[@LINE+1]]:{{.*}} check merged
  if (length < 3) return -2;
  out[1] = b[2];
  if (length < 4) return -3;
  out[2] = b[3];
  if (length < 8) return -4;
  out[3] = b[7];
  if (length < 10) return -5;
  return b[9];
}

int main(void) {
  EACH(length, 0, 11) TRY(printf("%u ", header(T, length)));
  EACH(length, 0, 11) TRY(printf("%ld ", fields(T, length, A)));
  EACH(length, 0, 9) EACH(o, -7, 4) TRY(put(T, length, o, 0x01020304));
}
