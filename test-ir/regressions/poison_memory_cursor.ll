; A cursor in memory with a poison bound, after LLVM's simplification: the guard sends a failing run to the fast copy.
; REQUIRES: llvm22
; RUN: %refine 'tl-bce<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @fail(i64, i64, i64) local_unnamed_addr #0

define i16 @case_79_written(i3 %a, i3 %c, ptr align 8 captures(none) dereferenceable(64) %p, ptr readonly captures(none) %q) local_unnamed_addr #1 {
entry:
  %v.12 = sext i3 %a to i64
  %v.13 = getelementptr nusw nuw i8, ptr %p, i64 %v.12
  %smax = call i3 @llvm.smax.i3(i3 %c, i3 1)
  %wide.trip.count = zext nneg i3 %smax to i64
  %v.29.pre.pre = load i3, ptr %v.13, align 1, !range !0
  br label %header.1

header.1:                                         ; preds = %join.3, %entry
  %v.29.pre = phi i3 [ %v.30, %join.3 ], [ %v.29.pre.pre, %entry ]
  %indvars.iv = phi i64 [ %indvars.iv.next, %join.3 ], [ 0, %entry ]
  %sum.0 = phi i16 [ %sum.1, %join.3 ], [ 0, %entry ]
  %v.7 = getelementptr i8, ptr %q, i64 %indvars.iv
  %v.8 = load i3, ptr %v.7, align 1
  %v.9 = and i3 %v.8, 1
  %v.10.not = icmp eq i3 %v.9, 0
  br i1 %v.10.not, label %join.3, label %then.11

then.11:                                          ; preds = %header.1
  %0 = icmp ugt i3 %v.29.pre, 2
  br i1 %0, label %failure.15, label %passed.16

failure.15:                                       ; preds = %then.11
  %v.29.pre.lcssa = phi i3 [ %v.29.pre, %then.11 ]
  %sum.0.lcssa = phi i16 [ %sum.0, %then.11 ]
  %v.22 = zext i3 %v.29.pre.lcssa to i64
  %v.23 = zext i16 %sum.0.lcssa to i64
  tail call void @fail(i64 %v.22, i64 22, i64 %v.23)
  unreachable

passed.16:                                        ; preds = %then.11
  %v.25 = mul i16 %sum.0, 3
  %v.26 = add i16 %v.25, 1
  br label %join.3

join.3:                                           ; preds = %passed.16, %header.1
  %sum.1 = phi i16 [ %v.26, %passed.16 ], [ %sum.0, %header.1 ]
  %v.30 = add nsw i3 %v.29.pre, 1
  store i3 %v.30, ptr %v.13, align 1
  %indvars.iv.next = add nuw nsw i64 %indvars.iv, 1
  %exitcond.not = icmp eq i64 %indvars.iv.next, %wide.trip.count
  br i1 %exitcond.not, label %done.2, label %header.1

done.2:                                           ; preds = %join.3
  %sum.1.lcssa = phi i16 [ %sum.1, %join.3 ]
  ret i16 %sum.1.lcssa
}

declare i3 @llvm.smax.i3(i3, i3) #2

attributes #0 = { cold noreturn nounwind }
attributes #1 = { nounwind }
attributes #2 = { nocallback nocreateundeforpoison nofree nosync nounwind speculatable willreturn memory(none) }

!0 = !{i3 1, i3 0}
