; Forming the trial's loops hoists %lim into the real loop's preheader.
; RUN: %opt -passes=tl-bce -S %s | FileCheck %s
; RUN: %refine tl-bce %s
; CHECK-NOT: poison
declare void @report(i64)
define void @case(ptr %a, ptr noalias %lenp, i64 %n, i64 %s) {
entry:
  br label %loop
loop:
  %i = phi i64 [0, %entry], [%next, %latch]
  %p1 = phi i64 [%s, %entry], [%p2, %latch]
  %p2 = phi i64 [%s, %entry], [%p3, %latch]
  %p3 = phi i64 [%s, %entry], [%p3, %latch]
  %len = load i64, ptr %lenp
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %body, label %rare, !prof !0
rare:
  call void @report(i64 %i)
  br label %body
body:
  %p = getelementptr i8, ptr %a, i64 %i
  store i8 0, ptr %p
  %next = add nuw i64 %i, 1
  br label %latch
latch:
  %lim = add i64 %p1, %n
  %more = icmp ult i64 %next, %lim
  br i1 %more, label %loop, label %done
done:
  ret void
}
!0 = !{!"branch_weights", i32 1048575, i32 1}
