; The counter's exit value is recomputed from a pointer that is poison and was not used yet.
; UNSUPPORTED: llvm16
; RUN: %refine 'tl-lftr<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @observe(i64) #0

declare noundef i1 @toss() #0

define i16 @case_29_second(i4 range(i4 0, 3) %a, ptr %out) {
entry:
  %v.1 = call i4 @llvm.ctlz.i4(i4 %a, i1 false)
  br label %header.2

header.2:                                         ; preds = %then.5, %entry
  %i.0 = phi i4 [ 1, %entry ], [ %v.13, %then.5 ]
  %walker.0 = phi ptr [ %out, %entry ], [ %v.11, %then.5 ]
  %sum.0 = phi i16 [ 0, %entry ], [ %v.8, %then.5 ]
  %v.4 = call i1 @toss()
  br i1 %v.4, label %then.5, label %done.3

then.5:                                           ; preds = %header.2
  %v.7 = mul i16 %sum.0, 3
  %v.8 = add i16 %v.7, 1
  store i4 1, ptr %walker.0, align 1
  %v.11 = getelementptr i8, ptr %walker.0, i4 1
  %v.13 = add nsw i4 %i.0, 2
  %v.15 = icmp ult i4 %v.13, %v.1
  br i1 %v.15, label %header.2, label %done.3

done.3:                                           ; preds = %then.5, %header.2
  %i.1 = phi i4 [ %v.13, %then.5 ], [ %i.0, %header.2 ]
  %sum.1 = phi i16 [ %v.8, %then.5 ], [ %sum.0, %header.2 ]
  %v.18 = zext i4 %i.1 to i64
  call void @observe(i64 %v.18)
  ret i16 %sum.1
}

declare i4 @llvm.ctlz.i4(i4, i1 immarg) #1

attributes #0 = { nounwind willreturn memory(inaccessiblemem: readwrite) }
attributes #1 = { nocallback nofree nosync nounwind speculatable willreturn memory(none) }
