; One check wants %a above 2^40, and the product fits only if it is below.
; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; CHECK-NOT: .fast
target triple = "i686-unknown-linux-gnu"
declare void @fail(i64) noreturn
define void @case_b(i64 noundef %a, i64 noundef %b, i64 noundef %len) {
entry:
  %ab = mul nuw i64 %a, %b
  br label %loop
loop:
  %i = phi i64 [0,%entry],[%next,%latch]
  %k = add nuw i64 %i, 1099511627776
  %y = icmp ult i64 %k, %a
  br i1 %y, label %mid, label %bad
mid:
  %p = add nuw i64 %i, %ab
  %w = icmp ult i64 %p, %len
  br i1 %w, label %latch, label %bad
latch:
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, 100
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i64 %i)
  unreachable
done:
  ret void
}
