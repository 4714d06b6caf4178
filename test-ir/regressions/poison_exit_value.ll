; The side exit comes before the store, so the start that %i is recomputed from may be poison.
; RUN: %opt -passes='function(tl-lftr),cgscc(inline),function(instcombine)' -S %s -o %t.ll
; RUN: clang -w %t.ll -o %t && %t | FileCheck %s
; CHECK: copied 0
@fmt = private constant [11 x i8] c"copied %d\0A\00"
@src = global [4 x i8] zeroinitializer
declare i32 @printf(ptr, ...)
define internal i32 @f(ptr %dst, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %p = phi ptr [ %dst, %entry ], [ %p.next, %latch ]
  %c = load volatile i8, ptr @src
  %end = icmp eq i8 %c, 0
  br i1 %end, label %stop, label %latch
latch:
  store i8 %c, ptr %p
  %p.next = getelementptr inbounds i8, ptr %p, i64 1
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %full
stop:
  ret i32 %i
full:
  ret i32 -1
}
define i32 @main() {
  %r = call i32 @f(ptr poison, i32 8)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %r)
  ret i32 0
}
