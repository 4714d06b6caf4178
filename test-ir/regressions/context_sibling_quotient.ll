; Sibling loops share the trip-count quotient; its facts hold only in the first, which is never entered.
; RUN: %refine 'tl-bce<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @fail() #0

define i16 @case_131_siblings(i3 %a) {
entry:
  br label %nest

nest:                                             ; preds = %done.26, %entry
  %outer.0 = phi i3 [ 0, %entry ], [ %v.46, %done.26 ]
  %v.5 = icmp ult i3 0, 0
  br i1 %v.5, label %header.1, label %header.25

header.1:                                         ; preds = %passed.10, %nest
  %i.0 = phi i3 [ %v.20, %passed.10 ], [ 0, %nest ]
  br i1 true, label %passed.10, label %failure.9

failure.9:                                        ; preds = %header.1
  unreachable

passed.10:                                        ; preds = %header.1
  %v.20 = add i3 %i.0, 2
  %v.23 = icmp ult i3 %v.20, %outer.0
  br i1 %v.23, label %header.1, label %header.25

header.25:                                        ; preds = %passed.30, %passed.10, %nest
  %i.1 = phi i3 [ %v.40, %passed.30 ], [ 0, %passed.10 ], [ 0, %nest ]
  %v.31 = icmp ult i3 %i.1, %a
  br i1 %v.31, label %passed.30, label %failure.29

failure.29:                                       ; preds = %header.25
  call void @fail()
  unreachable

passed.30:                                        ; preds = %header.25
  %v.40 = add i3 %i.1, 2
  %v.43 = icmp ult i3 %v.40, %outer.0
  br i1 %v.43, label %header.25, label %done.26

done.26:                                          ; preds = %passed.30
  %v.46 = add nuw i3 %outer.0, 1
  br i1 false, label %nest, label %nest.done

nest.done:                                        ; preds = %done.26
  ret i16 0
}

attributes #0 = { noreturn }
