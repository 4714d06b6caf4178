; Dead code jumps into the loop, along an edge that cannot be split.
; RUN: %opt -passes=tl-bce %remarks %s 2>&1 | FileCheck %s
; CHECK: loop versioned
declare void @fail() noreturn nounwind
define void @dead_entry(i8 %n, i8 %len, ptr %p) {
entry:
  br label %loop
dead:
  indirectbr ptr %p, [label %loop]
loop:
  %i = phi i8 [ 0, %entry ], [ 1, %dead ], [ %next, %latch ]
  %ok = icmp ult i8 %i, %len
  br i1 %ok, label %latch, label %failed
latch:
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}
