; smax(poison, 1) is taken to be a ring size of at least 1.
; REQUIRES: llvm22
; RUN: %refine 'tl-bce<force;no-split>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @fail() #0

define i16 @case_55_cursor(i3 %a, i3 %b) {
entry:
  br label %header.1

header.1:                                         ; preds = %passed.16, %entry
  %i.0 = phi i3 [ 0, %entry ], [ 1, %passed.16 ]
  %j.0 = phi i3 [ 0, %entry ], [ %v.31, %passed.16 ]
  %v.10 = icmp ult i3 %i.0, 1
  br i1 %v.10, label %then.13, label %done.2

then.13:                                          ; preds = %header.1
  %v.17 = icmp ult i3 %j.0, %b
  br i1 %v.17, label %passed.16, label %failure.15

failure.15:                                       ; preds = %then.13
  call void @fail()
  unreachable

passed.16:                                        ; preds = %then.13
  %v.8 = call i3 @llvm.smax.i3(i3 %a, i3 1)
  %v.28 = icmp ult i3 %j.0, %v.8
  %v.30 = add i3 0, 0
  %v.31 = select i1 %v.28, i3 %v.30, i3 0
  br label %header.1

done.2:                                           ; preds = %header.1
  ret i16 0
}

declare i3 @llvm.smax.i3(i3, i3) #1

attributes #0 = { noreturn }
attributes #1 = { nocallback nocreateundeforpoison nofree nosync nounwind speculatable willreturn memory(none) }
