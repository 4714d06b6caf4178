; %i travels further than 2^63 without wrapping.
; RUN: %opt -passes='tl-bce<force;audit>' -S %s -o %t.ll && FileCheck %s < %t.ll
; RUN: clang -w %t.ll -o %t && %t
; CHECK: tightloop audit
declare void @abort() noreturn nounwind
define i64 @case_travel(i64 noundef %x, i64 noundef %start) noinline {
entry:
  br label %loop
loop:
  %i = phi i64 [ %start, %entry ], [ %next, %latch ]
  %j = phi i64 [ 0, %entry ], [ %jn, %latch ]
  %ok = icmp uge i64 %i, %start
  br i1 %ok, label %latch, label %failed
latch:
  %y = xor i64 %x, %j
  %step = lshr i64 %y, 2
  %next = add nuw i64 %i, %step
  %jn = add i64 %j, 1
  %more = icmp ult i64 %jn, 4
  br i1 %more, label %loop, label %exit
exit:
  ret i64 %i
failed:
  call void @abort()
  unreachable
}
define i32 @main() {
  call i64 @case_travel(i64 -1, i64 0)
  ret i32 0
}
