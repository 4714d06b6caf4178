; This target has no 64-bit multiplication, so the product is regrouped in its own width.
; RUN: %opt -mtriple=thumbv6m-none-eabi -passes=tl-licm -S %s | FileCheck %s
; CHECK:     %tl.regrouped = mul i32
; CHECK-NOT: mul i64
define void @narrow(ptr %out, ptr %in, i32 %a, i32 %b, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load volatile i32, ptr %in
  %m1 = mul nsw i32 %x, %a
  %m2 = mul nsw i32 %m1, %b
  %w = sext i32 %m2 to i64
  store volatile i64 %w, ptr %out
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
