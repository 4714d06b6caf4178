; LLVM calls these pointers dereferenceable, although they may be poison.
; REQUIRES: llvm22
; RUN: %refine tl-bce %s
; RUN: %refine tl-licm %s
declare void @fail() noreturn nounwind
@a = global i8 5
@b = global i8 7
define void @case_select(i1 %c, i8 noundef %n, i8 noundef %m, ptr noundef dereferenceable(256) %q) {
entry:
  %p = select i1 %c, ptr @a, ptr @b
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %t = icmp ugt i8 %i, %m
  br i1 %t, label %body, label %latch
body:
  %len = load i8, ptr %p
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
define void @case_gep(ptr noundef dereferenceable(8) %p, i8 noundef %n, i1 noundef %c) {
entry:
  %bad = getelementptr nuw [4 x i8], ptr %p, i64 1, i64 -4
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %dormant, label %body
dormant:
  %x = load i8, ptr %bad
  %z = icmp eq i8 %x, 0
  br i1 %z, label %latch, label %body
body:
  %len = load i8, ptr %p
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
