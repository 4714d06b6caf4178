; Two equal tests of an audit are merged, and still pass on poison.
; RUN: %opt -passes=tl-cse -S %s | FileCheck %s
; CHECK:     freeze i1 %holds, !tightloop.unless_poison
; CHECK-NOT: freeze
declare void @use(i1, i1)
define void @f(i1 %holds) {
  %first = freeze i1 %holds, !tightloop.unless_poison !0
  %second = freeze i1 %holds, !tightloop.unless_poison !0
  call void @use(i1 %first, i1 %second)
  ret void
}
!0 = !{}
