; The value written back may come from the `long long` store, so the write-back must not say `long`:
; the load after the loop would be taken not to see it.
; RUN: %opt -passes=tl-licm -S %s | FileCheck %s
; CHECK-LABEL: exit:
; CHECK: store i64 %{{.*}}, ptr %p, align 8{{$}}
define i64 @either(ptr %p, i64 %n, i1 %second) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  store i64 %i, ptr %p, align 8, !tbaa !3
  br i1 %second, label %other, label %latch
other:
  store i64 %n, ptr %p, align 8, !tbaa !5
  br label %latch
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  %last = load i64, ptr %p, align 8, !tbaa !5
  ret i64 %last
}

!0 = !{!"root"}
!1 = !{!"char", !0, i64 0}
!2 = !{!"long", !1, i64 0}
!3 = !{!2, !2, i64 0}
!4 = !{!"long long", !1, i64 0}
!5 = !{!4, !4, i64 0}
