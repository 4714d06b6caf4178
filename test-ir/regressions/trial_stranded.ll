; Only a rare side leads out of the inner loop, which is then no part of the trial's nest.
; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; CHECK-NOT: tl.stop
declare void @report(i64)
declare i1 @poll()
define void @case(ptr %a, ptr noalias %lenp, i64 %n, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [0, %entry], [%next, %latch]
  %len = load i64, ptr %lenp
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %body, label %rare, !prof !0
rare:
  call void @report(i64 %i)
  br label %body
body:
  %p = getelementptr i8, ptr %a, i64 %i
  %v = load i8, ptr %p
  %z = icmp eq i8 %v, 0
  br i1 %z, label %inner, label %latch
inner:
  %j = phi i64 [0, %body], [%j1, %ilatch]
  %q = getelementptr i8, ptr %a, i64 %j
  %w = load i8, ptr %q
  %fine = icmp ne i8 %w, 7
  br i1 %fine, label %ilatch, label %irare, !prof !0
irare:
  %d = call i1 @poll()
  br i1 %d, label %latch, label %ilatch
ilatch:
  %j1 = add i64 %j, 1
  br label %inner
latch:
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}
!0 = !{!"branch_weights", i32 1048575, i32 1}
