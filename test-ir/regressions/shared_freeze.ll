; The freeze has one use, but that use has two, and they have to agree.
; RUN: %opt -passes=tl-bce -S %s | FileCheck %s
; CHECK: br i1 %bad, label %fail
@fmt = private constant [16 x i8] c"passed, bad=%d\0A\00"
@msg = private constant [5 x i8] c"fail\00"
declare i32 @printf(ptr, ...)
declare i32 @puts(ptr)
declare void @exit(i32) noreturn
define void @f(i32 %x, i32 %y) noinline {
entry:
  %pos = icmp sgt i32 %y, 0
  br i1 %pos, label %test, label %out
test:
  %sum = add nsw i32 %x, %y
  %c = icmp sgt i32 %sum, %x
  %f = freeze i1 %c
  %bad = xor i1 %f, true
  br i1 %bad, label %fail, label %ok
ok:
  %w = zext i1 %bad to i32
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %w)
  br label %out
fail:
  call i32 @puts(ptr @msg)
  call void @exit(i32 0)
  unreachable
out:
  ret void
}
define i32 @main() {
  call void @f(i32 2147483647, i32 1)
  ret i32 0
}
