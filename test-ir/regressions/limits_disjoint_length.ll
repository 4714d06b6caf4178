; The guard is true only of a loop that is too short to repay it.
; RUN: %opt -passes=tl-bce -pass-remarks-missed=tl-bce -S %s 2>&1 | FileCheck %s
; CHECK:     too short
; CHECK-NOT: .fast
target triple = "i686-unknown-linux-gnu"
declare void @fail(i32) noreturn
define void @case_e(ptr noundef %o, i64 noundef %n, i64 noundef %s, i64 noundef %len, i64 noundef %t, i64 noundef %u) {
entry:
  br label %loop
loop:
  %i = phi i64 [0,%entry],[%next,%latch]
  %y = icmp ult i64 %i, 3
  br i1 %y, label %mid, label %bad
mid:
  %p0 = mul nuw i64 %i, %s
  %p1 = mul nuw i64 %p0, %t
 %p = add nuw i64 %p1, %u
  %w = icmp ult i64 %p, %len
  br i1 %w, label %latch, label %bad
latch:
  store volatile i64 %p, ptr %o
  %next = add nuw i64 %i, 1
  %more = icmp ne i64 %i, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i32 0)
  unreachable
done:
  ret void
}
