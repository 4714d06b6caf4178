; A branch that all but never goes into code that can fail is a check, as unswitching leaves them.
; RUN: %opt -passes=tl-bce -S %s | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s --exhaustive --changed
declare void @fail(i4) noreturn
declare void @use(i4) nounwind willreturn

; CHECK-LABEL: @case_never(
; CHECK:       loop.fast:
; CHECK-NOT:   label %bad
; CHECK:       tl.checked:
define i4 @case_never(i4 noundef %length, i1 noundef %empty, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %odd = icmp uge i4 %i, %length
  br i1 %odd, label %rare, label %latch, !prof !0
rare:
  br i1 %empty, label %latch, label %bad
latch:
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret i4 0
}

; CHECK-LABEL: @case_unlikely(
; CHECK-NOT:   tl.guard{{.*}} %length
; CHECK:       ret
define i4 @case_unlikely(i4 noundef %length, i1 noundef %empty, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %odd = icmp uge i4 %i, %length
  br i1 %odd, label %rare, label %latch, !prof !1
rare:
  br i1 %empty, label %latch, label %bad
latch:
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret i4 0
}

!0 = !{!"branch_weights", i32 1, i32 1048575}
!1 = !{!"branch_weights", i32 1, i32 2000}
