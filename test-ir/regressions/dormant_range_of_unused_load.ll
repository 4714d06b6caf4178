; The !range of a load that runs, but is only poison and unused, is applied to another load of that address.
; REQUIRES: llvm22
; RUN: %refine 'tl-bce<force;no-split>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare i32 @llvm.smax.i32(i32, i32) #0

define dso_local void @case_14(ptr dereferenceable(64) %0, i64 %1) local_unnamed_addr {
  br label %3

3:                                                ; preds = %6, %2
  %4 = phi i64 [ 0, %2 ], [ %8, %6 ]
  %5 = icmp eq i64 %4, %1
  br i1 %5, label %13, label %6

6:                                                ; preds = %3
  %7 = load float, ptr null, align 4
  %8 = add i64 %4, 1
  %9 = load i64, ptr %0, align 1, !range !0
  %10 = load i64, ptr %0, align 1
  %11 = icmp eq i64 %8, %10
  br i1 %11, label %12, label %3

12:                                               ; preds = %6
  ret void

13:                                               ; preds = %3
  call void @external.44E6F83A0D08FEB() #1
  unreachable
}

declare void @external.44E6F83A0D08FEB()

attributes #0 = { nocallback nocreateundeforpoison nofree nosync nounwind speculatable willreturn memory(none) }
attributes #1 = { noreturn }

!0 = !{i64 1, i64 8}
