; The shadow of a settled test reaches the real loop's header through the loop around both.
; RUN: %opt -passes='tl-bce<force;audit>' -pass-remarks=tl-bce -disable-output %s 2>&1 | FileCheck %s
; CHECK: never stops to report
declare void @report(i8)
declare void @use(i8) nounwind willreturn nosync memory(inaccessiblemem: readwrite)
declare i1 @more()
define void @case(ptr noalias noundef dereferenceable(1) %lenp, i8 noundef %n) {
entry:
  br label %outer
outer:
  %from = phi i8 [ 0, %entry ], [ %next, %done ]
  br label %loop
loop:
  %i = phi i8 [ %from, %outer ], [ %next, %latch ]
  %len = load i8, ptr %lenp
  %ok = icmp ult i8 %i, %len
  br i1 %ok, label %body, label %rare, !prof !0
rare:
  call void @report(i8 %i)
  br label %body
body:
  %early = icmp ult i8 %i, %n
  br i1 %early, label %then, label %latch
then:
  call void @use(i8 %i)
  br label %latch
latch:
  %next = add nuw i8 %i, 1
  %go = icmp ult i8 %i, %n
  br i1 %go, label %loop, label %done
done:
  %again = call i1 @more()
  br i1 %again, label %outer, label %end
end:
  ret void
}
!0 = !{!"branch_weights", i32 1048575, i32 1}
