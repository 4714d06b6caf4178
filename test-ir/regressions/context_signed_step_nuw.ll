; add nuw of sext(test) is taken to be a step of -1 in the unsigned reading.
; RUN: %refine 'tl-bce<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @fail() #0

define i16 @case_102_feedback(i3 noundef %b, i1 %on, ptr %q) {
entry:
  br label %header.1

header.1:                                         ; preds = %join.13, %entry
  %i.0 = phi i3 [ 0, %entry ], [ 1, %join.13 ]
  %j.1 = phi i3 [ 0, %entry ], [ %v.31, %join.13 ]
  %v.7 = trunc i3 %i.0 to i2
  %v.8 = zext i2 %v.7 to i64
  %v.9 = getelementptr i8, ptr %q, i64 %v.8
  %v.10 = load i3, ptr %v.9, align 1
  br i1 %on, label %then.14, label %join.13

then.14:                                          ; preds = %header.1
  %v.19 = icmp ult i3 %j.1, 1
  br i1 %v.19, label %join.13, label %failure.17

failure.17:                                       ; preds = %then.14
  call void @fail()
  unreachable

join.13:                                          ; preds = %then.14, %header.1
  %v.12 = icmp ne i3 %v.10, 0
  %v.30 = sext i1 %v.12 to i3
  %v.31 = add nuw i3 %j.1, %v.30
  br i1 %v.12, label %header.1, label %done.2

done.2:                                           ; preds = %join.13
  ret i16 0
}

attributes #0 = { noreturn }
