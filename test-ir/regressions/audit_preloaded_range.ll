; %t is poison through a !range that the hoisted load does not have.
; RUN: %opt -passes='tl-bce<force;audit>' -S %s -o %t.ll && clang -w %t.ll -o %t
; RUN: (%t && echo "status 0" || echo "status $?") | FileCheck %s
; CHECK: status 0{{$}}
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"
declare void @abort() noreturn nounwind
@s = global [2 x i8] [i8 200, i8 200]
@o = global i8 0
define void @f(ptr noundef dereferenceable(2) %p, ptr noalias noundef %out, i8 noundef %n) {
entry:
  %q = getelementptr i8, ptr %p, i64 1
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %len = load i8, ptr %p
  %x = load i8, ptr %q, !range !0
  %ok = icmp ult i8 %i, %len
  br i1 %ok, label %latch, label %failed
latch:
  %i16 = zext i8 %i to i16
  %x16 = zext i8 %x to i16
  %sum = add i16 %i16, %x16
  %t = icmp ult i16 %sum, 300
  %s = select i1 %t, i8 1, i8 2
  store i8 %s, ptr %out
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @abort()
  unreachable
}
define i32 @main() {
  call void @f(ptr @s, ptr @o, i8 150)
  ret i32 0
}
!0 = !{i8 0, i8 4}
