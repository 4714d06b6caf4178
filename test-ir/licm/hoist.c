// RUN: %raw %s | %opt -passes='sroa,tl-licm<no-version>' -S | FileCheck %s
// RUN: %raw -g %s | %opt -passes='sroa,tl-licm<no-version>' %remarks 2>&1 | FileCheck %s --check-prefix=WHY
// RUN: %same tl-licm %s
// RUN: %same 'tl-dce,tl-rotate,tl-licm<force>' %s
#include "../Inputs/checked.h"

// CHECK-LABEL: @area(
// CHECK:       mul nsw i32 %width, %height
// CHECK-NEXT:  br label %for.cond
KEPT void area(int *a, int width, int height) {
  for (int i = 0; i < width * height; i++) a[i] = i; // WHY-DAG: :[[@LINE]]:{{.*}} computation hoisted
}

// What leaves the inner loop goes on to leave the outer, operands first.
// CHECK-LABEL: @nested(
// CHECK:       %mul = mul nsw i32 %x, %y
// CHECK-NEXT:  %add = add nsw i32 %mul, 7
// CHECK-NEXT:  br label %for.cond
KEPT void nested(int *a, int n, int x, int y) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) a[j] ^= x * y + 7;
}

__attribute__((pure, nothrow)) KEPT int peek(const int *p) { return *p; }

// CHECK-LABEL: @certain(
// CHECK:       load i32, ptr %p
// CHECK:       sdiv
// CHECK:       call i32 @peek
// CHECK:       br label %do.body
KEPT int certain(const int *p, int n, int divisor) {
  int sum = 0, i = 0;
  do sum += (*p / divisor ^ i) + (peek(p) ^ i);
  while (++i < n);
  return sum;
}

// CHECK-LABEL: @may_not_run(
// CHECK:       for.body:
// CHECK:       sdiv
KEPT int may_not_run(int n, int x, int divisor) {
  int sum = 0;
  for (int i = 0; i < n; i++) sum += x / divisor; // WHY-DAG: :[[@LINE]]:{{.*}} not hoisted: it may trap
  return sum;
}

// CHECK-LABEL: @overwritten(
// CHECK:       do.body:
// CHECK:       load i32, ptr %p
KEPT void overwritten(int *a, const int *p, int n) {
  int i = 0;
  do a[i] = *p + 1; // WHY-DAG: :[[@LINE]]:{{.*}} a store or call in the loop may change
  while (++i < n);
}

// CHECK-LABEL: @regrouped(
// CHECK:       %tl.regrouped = add i32 %x, %y
// CHECK:       for.body:
// CHECK-NEXT:  add i32 %i.0, %tl.regrouped
KEPT void regrouped(int *a, int n, int x, int y) {
  for (int i = 0; i < n; i++) a[i] = (i + x) + y; // WHY-DAG: :[[@LINE]]:{{.*}} regrouped
}

// The sum of the invariants alone may overflow, so it is made in the wider type.
// CHECK-LABEL: @regrouped_index(
// CHECK:       %tl.regrouped = sub i64
KEPT void regrouped_index(int *a, int n, int x, int y) {
  for (int i = 0; i < n; i++) a[(i + x) - y] += i;
}

// CHECK-LABEL: @last_only(
// CHECK:       do.end:
// CHECK:       mul nsw i32 %i.0.lcssa, %x
KEPT int last_only(int n, int x) {
  int i = 0, last;
  do last = i * x; // WHY-DAG: :[[@LINE]]:{{.*}} sunk below the loop
  while (++i < n);
  return last;
}

int main(void) {
  EACH(n, -1, 6) EACH(x, 1, 3) {
    TRY(area(A, n, x));
    TRY(nested(A, n, x, n));
    TRY(overwritten(A, A + x, n));
    TRY(regrouped(A, n, x, -n));
    TRY(regrouped_index(A + 10, n, x, n));
    printf("%d %d %d\n", certain(A + 3, n, x), may_not_run(n, x, n > 0 ? x : 0), last_only(n, x));
  }
}
