; A test against the constant poison may go either way.
; RUN: %opt -passes='tl-bce<force;audit>' -S %s -o %t.ll && FileCheck %s < %t.ll
; RUN: clang -w %t.ll -o %t && %t
; CHECK: tightloop audit
define i32 @main() {
entry:
  %slot = alloca i32
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %t = icmp slt i32 %i, poison
  %v = select i1 %t, i32 1, i32 2
  store volatile i32 %i, ptr %slot
  %next = add nsw i32 %i, 1
  %more = icmp slt i32 %next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret i32 0
}
