; 64 * %x and %x are shifts. The first step, their sum, would be a call to multiply in 64 bits.
; REQUIRES: llvm22
; RUN: %opt -passes=tl-strength-reduce -S %s | llc | FileCheck %s --implicit-check-not=__aeabi_lmul
; CHECK: f:
target datalayout = "e-m:e-p:32:32-Fi8-i64:64-v128:64:128-a:0:32-n32-S64"
target triple = "thumbv6m-unknown-none-eabi"
define void @f(ptr noundef %out, i32 noundef %x, i32 noundef %n) nounwind {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %body ]
  %more = icmp slt i32 %i, %n
  br i1 %more, label %body, label %exit
body:
  %xi = mul nsw i32 %x, %i
  %square = mul nsw i32 %xi, %i
  %slope = mul nsw i32 64, %x
  %line = mul nsw i32 %slope, %i
  %sum = add nsw i32 %square, %line
  %wide = sext i32 %sum to i64
  %at = getelementptr inbounds i64, ptr %out, i32 %i
  store i64 %wide, ptr %at
  %next = add nsw i32 %i, 1
  br label %loop
exit:
  ret void
}
