; One latch has two edges to the header, and LLVM cannot merge those of an indirectbr.
; RUN: %opt -passes=tl-rotate %remarks %s 2>&1 | FileCheck %s
; CHECK: loop not rotated: a computed or irregular jump
define i32 @case(i32 %n, ptr %to, ptr %p) {
entry:
  br label %head
head:
  %i = phi i32 [ %next, %latch ], [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i32 %i, %n
  br i1 %more, label %latch, label %done
latch:
  store i32 %i, ptr %p
  %next = add i32 %i, 1
  indirectbr ptr %to, [label %head, label %head]
done:
  ret i32 %i
}
