; The call's noundef holds only once it runs. Until then abs(-128) is poison, and may be negative.
; RUN: %refine 'tl-bce<force>' %s --exhaustive
declare void @fail() noreturn nounwind
declare void @use(i8)
define void @case_noundef_not_run(i8 noundef %x, i8 noundef %len) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %ok = icmp slt i8 %i, %len
  br i1 %ok, label %latch, label %failed
latch:
  call void @use(i8 %i)
  %n = call noundef i8 @llvm.abs.i8(i8 %x, i1 true)
  %next = add nsw i8 %i, 1
  %more = icmp slt i8 %i, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}
declare i8 @llvm.abs.i8(i8, i1)
