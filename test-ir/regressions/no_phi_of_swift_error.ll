; Sinking the load would need a phi of a swifterror slot.
; RUN: %opt -passes='tl-licm' %remarks %s 2>&1 | FileCheck %s
; CHECK: no phi may hold
declare swiftcc void @g(ptr swifterror)
define ptr @f(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %e = alloca swifterror ptr
  %x = load ptr, ptr %e
  %next = add i32 %i, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret ptr %x
}
