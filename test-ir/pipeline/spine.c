// A checked loop ends as a check-free pointer loop that steps by six elements.
// RUN: %raw %s | %opt -passes='sroa,simplifycfg,tl-bce,tl-licm,tl-strength-reduce,tl-lftr,tl-dce' -S | FileCheck %s
// RUN: %raw %s | %opt -passes='always-inline,function(sroa,tightloop)' -S | FileCheck %s --check-prefix=WHOLE
// RUN: %same tightloop %s
#include "../Inputs/checked.h"

// CHECK-LABEL: @every_sixth(
// CHECK-NOT:   @fail
// CHECK:       %tl.pointer = phi ptr [ %a, %entry ]
// CHECK-NEXT:  icmp ne ptr %tl.pointer, %tl.end
// CHECK-NOT:   @fail
// CHECK:       getelementptr i8, ptr %tl.pointer, i64 6
// CHECK-NOT:   @fail
// CHECK:       ret void
// WHOLE-LABEL: @every_sixth(
// WHOLE-NOT:   {{@fail|phi i32}}
// WHOLE:       {{^}}}
KEPT void every_sixth(unsigned char *a, int len) {
  int i = 0;
  while (i < len) {
    if (i < 0 || i >= len) fail(i);
    *(a + 3 * i) += 1;
    i += 2;
  }
}

int main(void) { EACH(len, -1, 40) TRY(every_sixth(T, len)); }
