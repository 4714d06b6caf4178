; One check wants %a above 2^30, and the product fits only if it is below.
; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; CHECK-NOT: .fast
target triple = "x86_64-unknown-linux-gnu"
declare void @fail(i64) noreturn
define void @case_b(i64 noundef %a, i64 noundef %b, i64 noundef %len) {
entry:
  %aa = mul nuw i64 %a, %a
  %ab = sub nuw i64 %aa, %b
  br label %loop
loop:
  %i = phi i64 [0,%entry],[%next,%latch]
  %j = phi i64 [1073741824,%entry],[%jn,%latch]
  %y = icmp ult i64 %j, %a
  br i1 %y, label %mid, label %bad
mid:
  %w = icmp ult i64 %i, %len
  br i1 %w, label %latch, label %bad
latch:
  %jn = sub nuw i64 %j, 1
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %ab
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i64 %i)
  unreachable
done:
  ret void
}
