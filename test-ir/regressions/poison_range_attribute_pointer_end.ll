; The end of a pointer loop is computed from a parameter with a range attribute that is poison.
; UNSUPPORTED: llvm16
; RUN: %refine 'tl-bce<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-unknown-linux-gnu"

declare void @external.748D8E8FB5370D11() local_unnamed_addr

define void @case_40(i64 range(i64 0, 4611686018427387904) %0, ptr %1, i64 range(i64 1, 16) %2) unnamed_addr {
  br label %4

4:                                                ; preds = %11, %3
  %5 = phi ptr [ %7, %11 ], [ %1, %3 ]
  %6 = phi i64 [ %8, %11 ], [ 0, %3 ]
  %7 = getelementptr i8, ptr %5, i64 2
  %8 = add i64 %6, 1
  %9 = icmp eq i64 %6, %0
  br i1 %9, label %16, label %11

10:                                               ; preds = %11
  ret void

11:                                               ; preds = %4
  %12 = load i16, ptr null, align 2
  %13 = shl i64 %2, 1
  %14 = getelementptr i8, ptr %1, i64 %13
  %15 = icmp eq ptr %5, %14
  br i1 %15, label %10, label %4

16:                                               ; preds = %4
  call void @external.748D8E8FB5370D11() #0
  unreachable
}

attributes #0 = { noreturn }
