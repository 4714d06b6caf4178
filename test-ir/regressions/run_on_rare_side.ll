; The second run keeps a part of a check that the first run's chain computes.
; RUN: %opt -passes=tl-bce -S %s | FileCheck %s
; CHECK-COUNT-2: tl.run{{[0-9]*}} = icmp
declare void @fail(i64) noreturn
declare void @use(i64)
define void @case(i32 noundef %o32, i64 noundef %len, i64 noundef %m, i64 %n, i64 %x) {
entry:
  %o = zext i32 %o32 to i64
  br label %loop
loop:
  %i = phi i64 [0, %entry], [%next, %latch]
  %c0 = icmp ult i64 %o, %len
  br i1 %c0, label %b1, label %f
b1:
  %flag = icmp ne i64 %x, %i
  %o1 = add i64 %o, 1
  %c1 = icmp ult i64 %o1, %len
  br i1 %c1, label %b2, label %r0, !prof !0
b2:
  %o2 = add i64 %o, 2
  %c2 = icmp ult i64 %o2, %len
  br i1 %c2, label %latch, label %f
r0:
  %d0 = icmp ult i64 %o, %m
  br i1 %d0, label %r1, label %f
r1:
  %p1 = add i64 %o, 1
  %d1 = icmp ult i64 %p1, %m
  %e1 = and i1 %d1, %flag
  br i1 %e1, label %r2, label %f
r2:
  %p2 = add i64 %o, 2
  %d2 = icmp ult i64 %p2, %m
  br i1 %d2, label %latch, label %f
latch:
  call void @use(i64 %i)
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
f:
  call void @fail(i64 %i)
  unreachable
done:
  ret void
}
!0 = !{!"branch_weights", i32 1048575, i32 1}
