; Regrouping a widened sum leaves a vector at its old width.
; RUN: %opt -passes='tl-licm<force>' -disable-output %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-unknown-linux-gnu"

define dso_local void @case_56() local_unnamed_addr {
  br label %1

1:                                                ; preds = %1, %0
  %2 = load i8, ptr null, align 1
  %3 = zext i8 %2 to i16
  %.splatinsert = insertelement <2 x i16> zeroinitializer, i16 %3, i64 0
  %4 = add nsw <2 x i16> %.splatinsert, zeroinitializer
  %5 = add nsw <2 x i16> %4, zeroinitializer
  %6 = sext <2 x i16> %5 to <2 x i64>
  store i8 0, ptr null, align 1
  br label %1
}
