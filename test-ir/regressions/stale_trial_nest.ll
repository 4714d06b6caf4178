; The nest's trial folds the branch that leads to the inner loop's only check.
; RUN: %opt -passes=tl-bce -S %s | FileCheck %s
; CHECK-NOT: unreachable
declare void @report(i64)
define void @case_b(ptr %p, ptr %lenp, i64 noundef %n) {
entry:
  br label %outer
outer:
  %j = phi i64 [0, %entry], [%jn, %olatch]
  br label %loop
loop:
  %i = phi i64 [0, %outer], [%next, %latch]
  br i1 false, label %check, label %latch
check:
  %len = load i64, ptr %lenp
  %q = getelementptr i64, ptr %p, i64 %i
  %x = load i64, ptr %q
  %c = icmp ult i64 %x, %len
  br i1 %c, label %latch, label %bad, !prof !0
bad:
  call void @report(i64 %i)
  br label %latch
latch:
  %next = add i64 %i, 1
  %m = icmp ult i64 %next, %n
  br i1 %m, label %loop, label %olatch
olatch:
  %jn = add i64 %j, 1
  %om = icmp ult i64 %jn, %n
  br i1 %om, label %outer, label %done
done:
  ret void
}
!0 = !{!"branch_weights", i32 1048575, i32 1}
