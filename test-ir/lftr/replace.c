// RUN: %raw %s | %opt -passes='sroa,simplifycfg,tl-licm,tl-strength-reduce,tl-lftr,tl-dce' -S | FileCheck %s
// RUN: %raw -g %s | %opt -passes='sroa,tl-lftr' %remarks 2>&1 | FileCheck %s --check-prefix=WHY
// RUN: %same tl-lftr %s
// RUN: %same 'simplifycfg,tl-licm,tl-strength-reduce,tl-lftr,tl-dce' %s
#include "../Inputs/checked.h"

// One pointer phi, tested against a hoisted end pointer.
// CHECK-LABEL: @is_sorted(
// CHECK:       %tl.end = getelementptr i8, ptr %a,
// CHECK-NEXT:  br label %for.cond
// CHECK:       for.cond:
// CHECK-NEXT:  %tl.pointer = phi ptr [ %a, %entry ], [ %tl.pointer.next, %for.inc ]
// CHECK-NEXT:  icmp ne ptr %tl.pointer, %tl.end
// CHECK-NOT:   {{ (phi|mul|shl|sext|zext|sub|add) }}
// CHECK:       %tl.pointer.next = getelementptr i8, ptr %tl.pointer, i64 4
// CHECK-NEXT:  br label %for.cond
KEPT int is_sorted(int *a, int n) {
  for (int i = 0; i < n - 1; i++)
    if (a[i] > a[i + 1]) return 0;
  return 1;
}

// The counter is live after both exits, and is recomputed there.
// CHECK-LABEL: @find(
// CHECK:       for.cond:
// CHECK-NEXT:  phi ptr
// CHECK-NEXT:  icmp ne ptr
// CHECK:       ptrtoint
KEPT int find(const int *a, int from, int to, int key) {
  int i;
  for (i = from; i < to; i += 2)
    if (a[3 * i] == key) break;
  return i;
}

// A size_t bound may be far beyond the array that the loop leaves early.
KEPT size_t find_within(const int *p, size_t limit, int key) {
  size_t i = 0;
  for (; i < limit; i++, p++) // WHY-DAG: :[[@LINE]]:{{.*}} exit test moved to another variable
    if (*p == key) break;
  return i;
}

KEPT unsigned twins(int n) {
  unsigned hash = 0;
  for (int i = 0, j = 5; i < n; i++, j++) hash = hash * 31 + i * j; // WHY-DAG: :[[@LINE]]:{{.*}} counter merged
  return hash;
}

KEPT unsigned both_needed(int n) {
  unsigned hash = 0;
  for (int i = 0, j = 0; i < n; i++, j += 2) hash = hash * i + j; // WHY-DAG: :[[@LINE]]:{{.*}} for more than the test
  return hash;
}

// The other variable is back at 0 after four steps.
KEPT unsigned comes_round(int n) {
  unsigned hash = 0, j = 0;
  for (int i = 0; i < n; i++, j += 1u << 30) hash = hash * 31 + j + 1; // WHY-DAG: :[[@LINE]]:{{.*}} could come back
  return hash;
}

// With the greatest `n` this never ends by its test.
KEPT void inclusive(int *p, unsigned n) {
  for (unsigned i = 0; i <= n; i++) *p++ += 1; // WHY-DAG: :[[@LINE]]:{{.*}} not known exactly
}

int main(void) {
  EACH(n, -1, 12) EACH(x, 0, 5) {
    TRY(inclusive(A, n + 1));
    printf("%d %d ", is_sorted(A + x, n), find(A, x, n, 19));
    printf("%zu %zu ", find_within(A, n + 1, 21), find_within(A, (1ull << 62) + x, 22));
    printf("%x %x %x\n", twins(n), both_needed(n), comes_round(n));
  }
}
