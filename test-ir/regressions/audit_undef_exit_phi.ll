; On one edge, the exit phi and its replacement are both undef.
; RUN: %opt -passes='tl-lftr<audit>' -S %s -o %t.ll && FileCheck %s < %t.ll
; RUN: clang -w -O2 %t.ll -o %t && %t
; CHECK: tightloop audit
target triple = "x86_64-pc-linux-gnu"
@data = global [8 x i32] [i32 1, i32 2, i32 3, i32 4, i32 5, i32 6, i32 7, i32 8]
define { i1, i64 } @position(ptr noundef %a, i64 noundef %n, i32 noundef %key) noinline {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %p = phi ptr [ %a, %entry ], [ %q, %latch ]
  %v = load i32, ptr %p
  %hit = icmp eq i32 %v, %key
  br i1 %hit, label %exit, label %latch
latch:
  %q = getelementptr inbounds i32, ptr %p, i64 1
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  %found = phi i1 [ true, %loop ], [ false, %latch ]
  %at = phi i64 [ %i, %loop ], [ undef, %latch ]
  %r0 = insertvalue { i1, i64 } poison, i1 %found, 0
  %r1 = insertvalue { i1, i64 } %r0, i64 %at, 1
  ret { i1, i64 } %r1
}
define i32 @main(i32 %argc) {
  %key = add i32 %argc, 98
  %n = zext i32 %argc to i64
  %m = add i64 %n, 6
  %r = call { i1, i64 } @position(ptr @data, i64 %m, i32 %key)
  %found = extractvalue { i1, i64 } %r, 0
  %z = zext i1 %found to i32
  ret i32 %z
}
