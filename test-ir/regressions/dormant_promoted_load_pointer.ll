; The load that starts a promotion goes through the poison pointer of a store that never runs.
; UNSUPPORTED: llvm16
; RUN: %refine 'tl-licm<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

define i16 @case_88_written(i3 noundef %a, i3 noundef %b, i3 noundef %c, ptr %out, ptr noalias align 8 dereferenceable(64) %p) {
entry:
  %v.4 = icmp slt i3 %b, %c
  br i1 %v.4, label %header.1, label %done.2

header.1:                                         ; preds = %entry, %join.14
  %i.0 = phi i3 [ %v.41, %join.14 ], [ %b, %entry ]
  %sum.1 = phi i16 [ %sum.2, %join.14 ], [ 0, %entry ]
  %v.8 = and i3 %i.0, 1
  %v.9 = icmp ne i3 %v.8, 0
  br i1 %v.9, label %then.10, label %join.6

then.10:                                          ; preds = %header.1
  %v.12 = mul i16 %sum.1, 3
  %v.13 = add i16 %v.12, 1
  br label %join.6

join.6:                                           ; preds = %then.10, %header.1
  %sum.2 = phi i16 [ %v.13, %then.10 ], [ %sum.1, %header.1 ]
  %v.16 = icmp ne i3 %i.0, %b
  br i1 %v.16, label %then.17, label %join.14

then.17:                                          ; preds = %join.6
  %v.18 = or disjoint i3 %a, 1
  %v.19 = sext i3 %v.18 to i64
  %v.20 = getelementptr inbounds i8, ptr %p, i64 %v.19
  store i3 1, ptr %v.20, align 1
  br label %join.14

join.14:                                          ; preds = %then.17, %join.6
  %v.22 = trunc i3 %i.0 to i2
  %v.23 = zext i2 %v.22 to i64
  %v.24 = getelementptr i8, ptr %out, i64 %v.23
  store i3 2, ptr %v.24, align 1
  %v.25 = sext i3 %a to i64
  %v.26 = add i64 %v.25, 1
  %v.27 = getelementptr i8, ptr %p, i64 %v.26
  %v.28 = load i3, ptr %v.27, align 1
  %v.29 = add i3 %v.28, 1
  %v.30 = icmp eq i3 %v.29, %c
  %v.31 = sext i3 %a to i64
  %v.32 = add i64 %v.31, 1
  %v.33 = getelementptr i8, ptr %p, i64 %v.32
  %v.34 = load i3, ptr %v.33, align 1
  %v.35 = add i3 %v.34, 1
  %v.36 = select i1 %v.30, i3 0, i3 %v.35
  %v.37 = sext i3 %a to i64
  %v.38 = add i64 %v.37, 1
  %v.39 = getelementptr i8, ptr %p, i64 %v.38
  store i3 %v.36, ptr %v.39, align 1
  %v.41 = add nuw nsw i3 %i.0, 2
  %v.43 = icmp slt i3 %v.41, %c
  br i1 %v.43, label %header.1, label %done.2

done.2:                                           ; preds = %join.14, %entry
  %sum.0 = phi i16 [ %sum.2, %join.14 ], [ 0, %entry ]
  ret i16 %sum.0
}
