; %lim is poison for %x = 20, although LLVM says that it never is.
; REQUIRES: llvm22
; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; CHECK: freeze i8 %lim
declare void @fail() noreturn nounwind
define void @case_argrange(i8 noundef %x, i8 noundef %len) {
entry:
  %lim = call i8 @llvm.umin.i8(i8 range(i8 0, 10) %x, i8 100)
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %ok = icmp ult i8 %i, %len
  br i1 %ok, label %latch, label %failed
latch:
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %lim
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}
