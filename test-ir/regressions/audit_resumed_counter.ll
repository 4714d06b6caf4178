; The inner loop starts where it last ended, so its audit follows the phis that resume it.
; RUN: %opt -passes='tl-bce<force;audit>' -S %s | FileCheck %s
; CHECK: this test goes one way
declare void @fail() noreturn nounwind
declare void @use(i8)
define void @case_shadow(i8 noundef %n, i8 noundef %m, i8 noundef %len) {
entry:
  br label %outer
outer:
  %s = phi i8 [ 0, %entry ], [ %e, %olatch ]
  %j = phi i8 [ 0, %entry ], [ %jn, %olatch ]
  br label %loop
loop:
  %i = phi i8 [ %s, %outer ], [ %next, %latch ]
  %t = icmp ult i8 %i, %m
  br i1 %t, label %then, label %latch
then:
  call void @use(i8 %i)
  br label %latch
latch:
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %olatch
olatch:
  %e = phi i8 [ %next, %latch ]
  %jn = add i8 %j, 1
  %again = icmp ult i8 %jn, 3
  br i1 %again, label %outer, label %exit
exit:
  ret void
}
