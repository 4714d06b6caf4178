; A step that is 1 only on the back edge is assumed for the incremented value that the new exit test reads.
; UNSUPPORTED: llvm16
; RUN: %refine 'tl-lftr<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @observe(i64) local_unnamed_addr #0

declare noundef i1 @toss() local_unnamed_addr #0

define i16 @case_75_feedback(i4 noundef %b, i4 noundef %c) local_unnamed_addr #1 {
entry:
  br label %header.1

header.1:                                         ; preds = %then.11, %entry
  %i.0 = phi i4 [ %c, %entry ], [ %v.8, %then.11 ]
  %j.0 = phi i4 [ 0, %entry ], [ %v.6, %then.11 ]
  %sum.0 = phi i16 [ 0, %entry ], [ %v.14, %then.11 ]
  %v.3 = tail call i1 @toss()
  %v.5 = zext i1 %v.3 to i4
  %v.6 = add nuw nsw i4 %j.0, %v.5
  %v.8 = add i4 %i.0, -1
  %v.10.not = icmp eq i4 %v.8, %b
  br i1 %v.10.not, label %header.1.done.2_crit_edge, label %then.11

header.1.done.2_crit_edge:                        ; preds = %header.1
  %sum.0.lcssa = phi i16 [ %sum.0, %header.1 ]
  %v.6.lcssa = phi i4 [ %v.6, %header.1 ]
  %.pre = zext nneg i4 %v.6.lcssa to i64
  br label %done.2

then.11:                                          ; preds = %header.1
  %v.13 = mul i16 %sum.0, 3
  %v.14 = add i16 %v.13, 1
  %v.16 = zext nneg i4 %v.6 to i64
  tail call void @observe(i64 %v.16)
  br i1 %v.3, label %header.1, label %done.2

done.2:                                           ; preds = %then.11, %header.1.done.2_crit_edge
  %v.19.pre-phi = phi i64 [ %.pre, %header.1.done.2_crit_edge ], [ %v.16, %then.11 ]
  %sum.1 = phi i16 [ %sum.0.lcssa, %header.1.done.2_crit_edge ], [ %v.14, %then.11 ]
  tail call void @observe(i64 %v.19.pre-phi)
  ret i16 %sum.1
}

attributes #0 = { mustprogress nounwind willreturn memory(inaccessiblemem: readwrite) }
attributes #1 = { nounwind memory(inaccessiblemem: readwrite) }
