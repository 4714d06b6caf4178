; Two signed tests are fused because a zext nneg length is non-negative, although it is poison and the first test fails.
; UNSUPPORTED: llvm16
; RUN: %refine 'tl-bce<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @fail(i64, i64, i64) #0

define i16 @case_5_siblings(i3 %a, i3 %b) {
entry:
  %v.1 = trunc nuw nsw i3 %a to i2
  %v.2 = zext nneg i2 %v.1 to i3
  br label %header.3

header.3:                                         ; preds = %passed.13, %entry
  %i.0 = phi i3 [ %b, %entry ], [ %v.6, %passed.13 ]
  %sum.0 = phi i16 [ 0, %entry ], [ %v.23, %passed.13 ]
  %v.6 = sub nsw i3 %i.0, 3
  %v.8 = icmp uge i3 %v.6, %a
  br i1 %v.8, label %then.9, label %header.24

then.9:                                           ; preds = %header.3
  %v.11 = add nsw i3 %v.6, %a
  %v.14 = icmp sge i3 %v.11, 0
  br i1 %v.14, label %then.15, label %failure.12

then.15:                                          ; preds = %then.9
  %v.16 = icmp slt i3 %v.11, %v.2
  br i1 %v.16, label %passed.13, label %failure.12

failure.12:                                       ; preds = %then.15, %then.9
  %v.19 = zext i3 %v.11 to i64
  %v.20 = zext i16 %sum.0 to i64
  call void @fail(i64 %v.19, i64 19, i64 %v.20)
  unreachable

passed.13:                                        ; preds = %then.15
  %v.22 = mul i16 %sum.0, 3
  %v.23 = add i16 %v.22, 1
  br label %header.3

header.24:                                        ; preds = %header.3, %passed.34
  %i.1 = phi i3 [ %v.27, %passed.34 ], [ %b, %header.3 ]
  %sum.1 = phi i16 [ %v.44, %passed.34 ], [ %sum.0, %header.3 ]
  %v.27 = sub nuw nsw i3 %i.1, 3
  %v.29 = icmp uge i3 %v.27, %a
  br i1 %v.29, label %then.30, label %done.25

then.30:                                          ; preds = %header.24
  %v.32 = add nsw i3 %v.27, %a
  %v.35 = icmp sge i3 %v.32, 0
  br i1 %v.35, label %then.36, label %failure.33

then.36:                                          ; preds = %then.30
  %v.37 = icmp slt i3 %v.32, %v.2
  br i1 %v.37, label %passed.34, label %failure.33

failure.33:                                       ; preds = %then.36, %then.30
  %v.40 = zext i3 %v.32 to i64
  %v.41 = zext i16 %sum.1 to i64
  call void @fail(i64 %v.40, i64 40, i64 %v.41)
  unreachable

passed.34:                                        ; preds = %then.36
  %v.43 = mul i16 %sum.1, 3
  %v.44 = add i16 %v.43, 1
  br label %header.24

done.25:                                          ; preds = %header.24
  ret i16 %sum.1
}

attributes #0 = { cold noreturn nounwind }
