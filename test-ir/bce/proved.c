// Checks that go without a guard, and signed tests that fuse.
// RUN: %raw %s | %opt -passes='sroa,tl-bce<no-version>,tl-dce' -S | FileCheck %s
// RUN: %same 'tl-bce<no-version>' %s
#include "../Inputs/checked.h"

// CHECK-LABEL: @by_the_loop(
// CHECK-NOT:   @fail
// CHECK:       {{^}}}
KEPT void by_the_loop(int *a, int length) {
  for (int i = 0; i < length - 1; i++) AT(a, length, i) += AT(a, length, i + 1);
}

// CHECK-LABEL: @by_an_earlier_test(
// CHECK-NOT:   @fail
// CHECK:       {{^}}}
KEPT void by_an_earlier_test(int *a, unsigned length, unsigned n) {
  if (n > length) return;
  for (unsigned i = n; i > 0; i--) AT(a, length, i - 1) += 1;
}

// CHECK-LABEL: @one_too_far(
// CHECK:       @fail
KEPT void one_too_far(int *a, int length) {
  for (int i = 0; i <= length; i++) AT(a, length, i) += 1;
}

// The test at the bottom says nothing of the first iteration.
// CHECK-LABEL: @tested_at_the_bottom(
// CHECK:       @fail
KEPT void tested_at_the_bottom(int *a, int length) {
  int i = 0;
  do AT(a, length, i) += 1;
  while (++i < length);
}

// CHECK-LABEL: @fused(
// CHECK:       icmp uge i32 %{{.*}}, %length
// CHECK-NOT:   icmp s{{lt|ge}} i32 %{{.*}}, {{0|%length}}
// CHECK:       ret void
KEPT void fused(int *a, int length, const int *b, int n) {
  if (length < 0) return;
  for (int i = 0; i < n; i++) AT(a, length, b[i] - 2) += 1;
}

// A negative length would let every index through an unsigned test.
// CHECK-LABEL: @may_be_negative(
// CHECK-NOT:   icmp u
// CHECK:       ret void
KEPT void may_be_negative(int *a, int length, const int *b, int n) {
  for (int i = 0; i < n; i++) AT(a, length, b[i]) += 1;
}

int main(void) {
  EACH(length, -2, 20) EACH(n, 0, 5) {
    TRY(by_the_loop(A, length));
    TRY(by_an_earlier_test(A, length + 2, n));
    TRY(one_too_far(A, length));
    TRY(tested_at_the_bottom(A, length));
    TRY(fused(A, length, B + n, n));
    TRY(may_be_negative(A, length, B, n));
  }
}
