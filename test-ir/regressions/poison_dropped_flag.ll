; %j is poison but unused. Without its flag, the or is no addition.
; UNSUPPORTED: llvm16
; RUN: %opt -passes='tl-lftr' -S %s -o %t.ll
; RUN: clang -w %t.ll -o %t && %t | FileCheck %s
; CHECK: trips 5
@fmt = private constant [10 x i8] c"trips %d\0A\00"
@trips = global i32 0
@sink = global i64 0
declare i32 @printf(ptr, ...)
define void @f(i64 noundef %start, i1 noundef %is_even, i32 noundef %n) noinline {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %j = phi i64 [ %start, %entry ], [ %j.next, %latch ]
  %odd = or disjoint i64 %j, 1
  %j.next = add i64 %odd, 1
  br i1 %is_even, label %use, label %body
use:
  store i64 %odd, ptr @sink
  br label %body
body:
  %t = load i32, ptr @trips
  %u = add i32 %t, 1
  store i32 %u, ptr @trips
  %runaway = icmp eq i32 %u, 1000
  br i1 %runaway, label %done, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}
define i32 @main() {
  call void @f(i64 1, i1 false, i32 5)
  %r = load i32, ptr @trips
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %r)
  ret i32 0
}
