; The second option of one `or` reads %b, and so does a later test, which it does not dominate.
; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s
; CHECK: freeze i32 %b
; CHECK: tl.else
; CHECK: loop.fast:
declare void @fail(i32) noreturn
define void @case_a(i32 %a, i32 %b, i32 %c, i32 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [0,%entry],[%next,%latch]
  %x = icmp ult i32 %i, %a
  %y = icmp ult i32 %i, %b
  %o = or i1 %x, %y
  br i1 %o, label %mid, label %bad
mid:
  %z = icmp ult i32 %i, %c
  %j = add nuw i32 %i, 5
  %w = icmp ult i32 %j, %b
  %o2 = or i1 %z, %w
  br i1 %o2, label %latch, label %bad
latch:
  %next = add nuw i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i32 %i)
  unreachable
done:
  ret void
}
