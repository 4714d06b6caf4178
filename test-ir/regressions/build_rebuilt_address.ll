; This target cannot multiply, so an address of shifts and additions is not rebuilt from its scale.
; REQUIRES: llvm22
; RUN: %opt -passes=tl-pre -S %s | llc | FileCheck %s --implicit-check-not=__mspabi_mpy
; CHECK: ret
target datalayout = "e-m:e-p:16:16-i32:16-i64:16-f32:16-f64:16-a:8-n8:16-S16"
target triple = "msp430"

define i8 @f(ptr %a, i16 %i, i1 %c) {
entry:
  %x = shl i16 %i, 10
  %y = shl i16 %i, 7
  %z = shl i16 %i, 4
  %p1 = getelementptr i8, ptr %a, i16 %x
  %p2 = getelementptr i8, ptr %p1, i16 %y
  %p3 = getelementptr i8, ptr %p2, i16 %z
  %p = getelementptr i8, ptr %p3, i16 %i
  br i1 %c, label %then, label %join

then:                                             ; preds = %entry
  %u = load i8, ptr %p, align 1
  br label %join

join:                                             ; preds = %then, %entry
  %s = phi i8 [ %u, %then ], [ 0, %entry ]
  %v = load i8, ptr %p, align 1
  %r = add i8 %s, %v
  ret i8 %r
}
