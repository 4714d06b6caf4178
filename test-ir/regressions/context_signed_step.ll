; 0 +nuw 255 is not poison: in the unsigned reading the step is 255, not -1.
; RUN: %opt -passes='tl-bce' -S %s -o %t.ll
; RUN: clang -w %t.ll -o %t && %t | FileCheck %s
; CHECK: fail 255
@ok = private constant [11 x i8] c"no failure\00"
@fmt = private constant [9 x i8] c"fail %d\0A\00"
declare i32 @puts(ptr)
declare i32 @printf(ptr, ...)
declare void @exit(i32) noreturn
define void @f() noinline {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %in = icmp ult i8 %i, 10
  br i1 %in, label %latch, label %fail
latch:
  %go = icmp eq i8 %i, 0
  %step = sext i1 %go to i8
  %next = add nuw i8 %i, %step
  br i1 %go, label %loop, label %out
fail:
  %w = zext i8 %i to i32
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %w)
  call void @exit(i32 0)
  unreachable
out:
  call i32 @puts(ptr @ok)
  ret void
}
define i32 @main() {
  call void @f()
  ret i32 0
}
