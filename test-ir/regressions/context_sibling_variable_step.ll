; Sibling loops with a run-time step and the outer counter as bound; the second loses a check that fails.
; UNSUPPORTED: llvm16
; RUN: %refine 'tightloop<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @fail(i64, i64, i64) #0

define i16 @case_176_siblings(i4 %a, i4 %b, i4 %c, i1 noundef %on) {
entry:
  br label %nest

nest:                                             ; preds = %done.25, %entry
  %outer.0 = phi i4 [ 0, %entry ], [ %v.48, %done.25 ]
  %sum.0 = phi i16 [ 0, %entry ], [ %sum.4, %done.25 ]
  br label %header.1

header.1:                                         ; preds = %join.8, %nest
  %i.0 = phi i4 [ 1, %nest ], [ %v.23, %join.8 ]
  %sum.1 = phi i16 [ %sum.0, %nest ], [ %sum.2, %join.8 ]
  %v.3 = or disjoint i4 %a, 1
  %v.6 = icmp slt i4 %i.0, %outer.0
  br i1 %v.6, label %then.7, label %header.24

then.7:                                           ; preds = %header.1
  br i1 %on, label %then.9, label %join.8

then.9:                                           ; preds = %then.7
  %v.11 = sext i4 %i.0 to i64
  %v.12 = sext i4 %v.3 to i64
  %v.15 = icmp ult i64 %v.11, %v.12
  br i1 %v.15, label %passed.14, label %failure.13

failure.13:                                       ; preds = %then.9
  %v.18 = zext i16 %sum.1 to i64
  call void @fail(i64 %v.11, i64 17, i64 %v.18)
  unreachable

passed.14:                                        ; preds = %then.9
  %v.20 = mul i16 %sum.1, 3
  %v.21 = add i16 %v.20, 1
  br label %join.8

join.8:                                           ; preds = %passed.14, %then.7
  %sum.2 = phi i16 [ %v.21, %passed.14 ], [ %sum.1, %then.7 ]
  %v.23 = add nuw i4 %i.0, %b
  br label %header.1

header.24:                                        ; preds = %header.1, %join.27
  %i.1 = phi i4 [ %v.42, %join.27 ], [ 1, %header.1 ]
  %sum.3 = phi i16 [ %sum.4, %join.27 ], [ %sum.1, %header.1 ]
  %v.26 = or disjoint i4 %a, 1
  br i1 %on, label %then.28, label %join.27

then.28:                                          ; preds = %header.24
  %v.30 = sext i4 %i.1 to i64
  %v.31 = sext i4 %v.26 to i64
  %v.34 = icmp ult i64 %v.30, %v.31
  br i1 %v.34, label %passed.33, label %failure.32

failure.32:                                       ; preds = %then.28
  %v.37 = zext i16 %sum.3 to i64
  call void @fail(i64 %v.30, i64 36, i64 %v.37)
  unreachable

passed.33:                                        ; preds = %then.28
  %v.39 = mul i16 %sum.3, 3
  %v.40 = add i16 %v.39, 1
  br label %join.27

join.27:                                          ; preds = %passed.33, %header.24
  %sum.4 = phi i16 [ %v.40, %passed.33 ], [ %sum.3, %header.24 ]
  %v.42 = add nuw i4 %i.1, %b
  %v.45 = icmp slt i4 %v.42, %outer.0
  br i1 %v.45, label %header.24, label %done.25

done.25:                                          ; preds = %join.27
  %v.48 = add nuw i4 %outer.0, 1
  %v.50 = icmp ult i4 %v.48, %c
  br i1 %v.50, label %nest, label %nest.done

nest.done:                                        ; preds = %done.25
  ret i16 %sum.4
}

attributes #0 = { cold noreturn nounwind }
