; %len is poison, but the original fails on %i < 0 before it looks at it.
; UNSUPPORTED: llvm16
; RUN: %opt -passes='tl-bce' -S %s -o %t.ll
; RUN: clang -w %t.ll -o %t && %t | FileCheck %s
; CHECK: fail
@ok = private constant [7 x i8] c"passed\00"
@msg = private constant [5 x i8] c"fail\00"
declare i32 @puts(ptr)
declare void @exit(i32) noreturn
define void @f(i32 noundef %i, i64 noundef %x) noinline {
entry:
  %len = trunc nsw i64 %x to i32
  %pos = icmp sgt i64 %x, 0
  br i1 %pos, label %low, label %out
low:
  %neg = icmp slt i32 %i, 0
  br i1 %neg, label %fail, label %high
high:
  %c = icmp slt i32 %i, %len
  br i1 %c, label %ok, label %fail
ok:
  call i32 @puts(ptr @ok)
  br label %out
fail:
  call i32 @puts(ptr @msg)
  call void @exit(i32 0)
  unreachable
out:
  ret void
}
define i32 @main() {
  call void @f(i32 -5, i64 4294967295)
  ret i32 0
}
