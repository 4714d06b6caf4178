; A phi with nnan makes poison of defined entries. The original fails before it looks at %n.
; REQUIRES: llvm22
; RUN: %opt -passes=tl-bce -S %s -o %t.ll && clang -w %t.ll -o %t && not %t | FileCheck %s
; CHECK: check failed
@f = private constant [13 x i8] c"check failed\00"
@p = private constant [7 x i8] c"passed\00"
declare i32 @puts(ptr)
declare void @exit(i32) noreturn
declare i32 @getpid()
define void @case(i1 noundef %c, float noundef nofpclass(ninf nnorm nsub nzero) %x, i32 noundef %i) noinline {
entry:
  br i1 %c, label %a, label %join
a:
  br label %join
join:
  %f = phi nnan float [ %x, %a ], [ 1.0, %entry ]
  %n = bitcast float %f to i32
  br label %loop
loop:
  %k = phi i32 [ %i, %join ], [ %next, %latch ]
  %neg = icmp slt i32 %k, 0
  br i1 %neg, label %failed, label %second
second:
  %over = icmp sge i32 %k, %n
  br i1 %over, label %failed, label %latch
latch:
  call i32 @puts(ptr @p)
  %next = call noundef i32 @getpid()
  %go = icmp eq i32 %next, 0
  br i1 %go, label %loop, label %done
failed:
  call i32 @puts(ptr @f)
  call void @exit(i32 3)
  unreachable
done:
  ret void
}
define i32 @main() {
  call void @case(i1 true, float 0xFFF8000000000000, i32 -2147483648)
  ret i32 0
}
