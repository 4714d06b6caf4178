; smax(poison, 0) is taken to be a non-negative cursor step, although the check fails before it is used.
; REQUIRES: llvm22
; RUN: %refine 'tl-bce<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @fail() #0

define i16 @case_136_cursor(i4 %a, i64 %v.16, i4 %v.1) {
entry:
  %v.11 = or i4 %a, 1
  br label %header.3

header.3:                                         ; preds = %passed.18, %entry
  %i.0 = phi i4 [ 0, %entry ], [ %v.31, %passed.18 ]
  %j.0 = phi i4 [ 0, %entry ], [ %v.29, %passed.18 ]
  %v.6 = icmp ne i4 %i.0, %a
  br i1 %v.6, label %then.7, label %done.4

then.7:                                           ; preds = %header.3
  %v.15 = sext i4 %j.0 to i64
  %v.20 = icmp slt i64 %v.15, %v.16
  br i1 %v.20, label %passed.18, label %failure.17

failure.17:                                       ; preds = %then.7
  call void @fail()
  unreachable

passed.18:                                        ; preds = %then.7
  %v.2 = call i4 @llvm.smax.i4(i4 %v.1, i4 0)
  %v.29 = add i4 %j.0, %v.2
  %v.31 = add i4 %i.0, 1
  br label %header.3

done.4:                                           ; preds = %header.3
  ret i16 0
}

declare i4 @llvm.smax.i4(i4, i4) #1

attributes #0 = { noreturn }
attributes #1 = { nocallback nocreateundeforpoison nofree nosync nounwind speculatable willreturn memory(none) }
