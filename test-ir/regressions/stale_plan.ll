; The guard that a plan found to fit no longer fits when it is emitted.
; UNSUPPORTED: llvm16
; RUN: %opt -passes='tl-bce<force>' -disable-output %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

; Function Attrs: cold noreturn nounwind
declare void @fail(i64, i64, i64) #0

define i16 @case_71_handed(i64 %a, i64 %b, i1 noundef %on, ptr %out, ptr align 8 dereferenceable(64) %p) {
entry:
  br label %header.1.1

header.1.1:                                       ; preds = %then.7.4, %entry
  %v.29.3 = getelementptr nuw i64, ptr %p, i64 %a
  %v.30.3 = load i64, ptr %v.29.3, align 8, !range !0, !noundef !1
  %v.35.3 = icmp ult i64 0, %v.30.3
  br i1 %v.35.3, label %then.36.3, label %failure.33

then.36.3:                                        ; preds = %header.1.1
  %v.4.4 = getelementptr nuw i64, ptr %p, i64 %a
  %v.5.4 = load i64, ptr %v.4.4, align 8, !range !2, !noundef !1
  br i1 false, label %then.7.4, label %done.2

then.7.4:                                         ; preds = %then.36.3
  br label %header.1.1, !llvm.loop !3

failure.33:                                       ; preds = %header.1.1
  unreachable

done.2:                                           ; preds = %then.36.3
  br label %header.48

header.48:                                        ; preds = %then.67, %done.2
  %tl.sum = phi i64 [ 0, %done.2 ], [ %tl.sum.next, %then.67 ]
  %i.1 = phi i64 [ %b, %done.2 ], [ %v.77, %then.67 ]
  %v.52 = icmp ule i64 %i.1, %v.5.4
  br i1 %v.52, label %then.53, label %done.49

then.53:                                          ; preds = %header.48
  %v.66 = icmp ult i64 %tl.sum, %b
  br i1 %v.66, label %then.67, label %failure.64

then.67:                                          ; preds = %then.53
  %v.77 = add nuw nsw i64 %i.1, 1
  %tl.sum.next = add i64 %tl.sum, %v.5.4
  br label %header.48, !llvm.loop !6

failure.64:                                       ; preds = %then.53
  unreachable

done.49:                                          ; preds = %header.48
  ret i16 0
}

attributes #0 = { cold noreturn nounwind }

!0 = !{i64 0, i64 2}
!1 = !{}
!2 = !{i64 1, i64 3}
!3 = distinct !{!3, !4, !5}
!4 = !{!"tightloop.unrolled"}
!5 = !{!"llvm.loop.unroll.disable"}
!6 = distinct !{!6, !4, !5}
