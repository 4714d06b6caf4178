; Promotion would need a phi of a type that allows none.
; REQUIRES: llvm22
; RUN: %opt -passes='tl-licm<force>' -S %s | FileCheck %s
; CHECK-NOT: phi target
define void @f(ptr noalias %p, ptr noalias %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load target("dx.RawBuffer", i32, 1, 0), ptr %p
  %y = load target("dx.RawBuffer", i32, 1, 0), ptr %q
  store target("dx.RawBuffer", i32, 1, 0) %y, ptr %p
  store target("dx.RawBuffer", i32, 1, 0) %x, ptr %q
  %next = add i32 %i, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}
