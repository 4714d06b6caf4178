; Forming loops again folds %a, after which the branch no longer looks like a check.
; RUN: %opt -passes=tl-bce -S %s | FileCheck %s
; CHECK-NOT: unreachable
declare void @grow()
define void @case_d(i64 noundef %cap, i64 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [0, %entry], [%next, %latch]
  %a = phi i64 [%cap, %entry], [%b, %latch]
  %b = phi i64 [%cap, %entry], [%b, %latch]
  %c = icmp ult i64 %i, %a
  br i1 %c, label %latch, label %full
full:
  call void @grow()
  br label %latch
latch:
  %next = add i64 %i, 1
  %m = icmp ult i64 %next, %n
  br i1 %m, label %loop, label %done
done:
  ret void
}
