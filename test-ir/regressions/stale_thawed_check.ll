; The freeze that a check branches on is erased after the check has been found.
; RUN: %opt -passes=tl-bce -S %s | FileCheck %s
; RUN: %refine tl-bce %s
; CHECK-NOT: freeze i1
declare void @report(i64)
define i32 @case_a(ptr %p, i64 noundef %n, i64 noundef %len) {
entry:
  br label %loop
loop:
  %i = phi i64 [0, %entry], [%next, %latch]
  %c = icmp ult i64 %i, %len
  %f = freeze i1 %c
  br i1 %f, label %latch, label %bad, !prof !0
latch:
  %q = getelementptr i8, ptr %p, i64 %i
  store i8 0, ptr %q
  %next = add i64 %i, 1
  %m = icmp ult i64 %next, %n
  br i1 %m, label %loop, label %done
bad:
  ret i32 -1
done:
  ret i32 0
}
!0 = !{!"branch_weights", i32 2000, i32 1}
