; The float store may be to %sum, whose type it then changes. The integer store must not pass it.
; RUN: %opt -passes='tl-licm<no-version>' -S %s | FileCheck %s
; CHECK:      store i32
; CHECK-NEXT: store float
define void @f(ptr %sum, ptr %out, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %at = getelementptr float, ptr %out, i32 %i
  store i32 %i, ptr %sum, !tbaa !3
  store float 1.0, ptr %at, !tbaa !4
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

!0 = !{!"root"}
!1 = !{!"int", !0, i64 0}
!2 = !{!"float", !0, i64 0}
!3 = !{!1, !1, i64 0}
!4 = !{!2, !2, i64 0}
