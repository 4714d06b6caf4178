; The store is to the load's address, but of another type: the load was counted as promoted, and then
; hoisted without having been made before the loop, which was an internal error.
; RUN: %opt -passes='tl-licm<force;no-motion>' -S %s | FileCheck %s
; CHECK: loop:
; CHECK: load i32
; CHECK-NOT: tightloop.guard
define void @wider(ptr %p) {
entry:
  br label %loop
loop:
  %same = bitcast ptr %p to ptr
  %word = load i32, ptr %same
  %wide = zext i32 %word to i64
  store i64 %wide, ptr %p
  %again = icmp ne i32 %word, 0
  br i1 %again, label %loop, label %exit
exit:
  ret void
}
