; A swifterror pointer may only be loaded from, stored to or passed on, so no guard can test it.
; RUN: %opt -passes='tl-licm<force>' -S %s | FileCheck %s
; CHECK-NOT: ptrtoint
define swiftcc void @f(ptr %a, i64 %n, ptr swifterror %err) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %e = load ptr, ptr %err
  %p = getelementptr inbounds ptr, ptr %a, i64 %i
  store ptr %e, ptr %p
  %next = add nuw nsw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
