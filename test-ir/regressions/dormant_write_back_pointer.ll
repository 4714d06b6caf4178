; The write-back goes through the poison pointer of a store that never runs.
; UNSUPPORTED: llvm16
; RUN: %refine 'tightloop<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

define i16 @case_106_written(i3 %a, i3 %c, i1 noundef %on, ptr noalias align 8 dereferenceable(64) %p) {
entry:
  %v.4 = icmp sle i3 0, %c
  br i1 %v.4, label %header.1, label %done.2

header.1:                                         ; preds = %entry, %join.19
  %i.0 = phi i3 [ %v.15, %join.19 ], [ 0, %entry ]
  %sum.1 = phi i16 [ %v.26, %join.19 ], [ 0, %entry ]
  %v.6 = add nsw i3 %a, 1
  %v.7 = sext i3 %v.6 to i64
  %v.8 = getelementptr i8, ptr %p, i64 %v.7
  %v.9 = load i3, ptr %v.8, align 1
  %v.10 = add i3 %v.9, 1
  %v.11 = add nsw i3 %a, 1
  %v.12 = sext i3 %v.11 to i64
  %v.13 = getelementptr i8, ptr %p, i64 %v.12
  store i3 %v.10, ptr %v.13, align 1
  %v.15 = add nsw i3 %i.0, 1
  %v.17 = icmp sle i3 %v.15, %c
  br i1 %v.17, label %then.18, label %done.2

then.18:                                          ; preds = %header.1
  br i1 %on, label %then.20, label %join.19

then.20:                                          ; preds = %then.18
  %v.21 = or disjoint i3 %a, 1
  %v.22 = sext i3 %v.21 to i64
  %v.23 = getelementptr inbounds i8, ptr %p, i64 %v.22
  store i3 1, ptr %v.23, align 1
  br label %join.19

join.19:                                          ; preds = %then.20, %then.18
  %v.25 = mul i16 %sum.1, 3
  %v.26 = add i16 %v.25, 1
  br label %header.1

done.2:                                           ; preds = %header.1, %entry
  %sum.0 = phi i16 [ %sum.1, %header.1 ], [ 0, %entry ]
  ret i16 %sum.0
}
