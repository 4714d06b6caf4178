; %x is poison and unused, and an audit has to follow that through the address.
; RUN: %opt -passes='tl-strength-reduce<audit;force>' -S %s -o %t.ll && FileCheck %s < %t.ll
; RUN: clang -w %t.ll -o %t && %t
; CHECK: equals the recurrence
define void @f(ptr %out, i32 %a, i32 %b, i64 %n, i1 %use) noinline {
entry:
  %x = add nsw i32 %a, %b
  %p = getelementptr i8, ptr %out, i32 %x
  %q = ptrtoint ptr %p to i64
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %y = mul i64 %q, %i
  %r = select i1 %use, i64 %y, i64 0
  store volatile i64 %r, ptr %out
  %next = add nsw i64 %i, 1
  %more = icmp slt i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
define i32 @main() {
  %o = alloca i64
  call void @f(ptr %o, i32 2147483647, i32 5, i64 4, i1 false)
  ret i32 0
}
