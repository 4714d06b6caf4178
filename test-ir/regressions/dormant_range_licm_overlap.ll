; tl-licm's overlap guard bounds the trip count by the !range of another load. That load runs, but is only poison and unused.
; RUN: %refine 'tl-licm<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @observe() #0

define i16 @case_168_read(ptr %out, ptr %p) {
entry:
  br label %header.1

header.1:                                         ; preds = %header.1, %entry
  %i.0 = phi i3 [ 0, %entry ], [ %v.37, %header.1 ]
  %v.7 = load i3, ptr %p, align 1, !range !0
  call void @observe()
  %v.33 = trunc i3 %i.0 to i2
  %v.34 = zext i2 %v.33 to i64
  %v.35 = getelementptr i8, ptr %out, i64 %v.34
  store i3 2, ptr %v.35, align 1
  %v.37 = add i3 %i.0, 1
  %v.39 = load i3, ptr %p, align 1
  %v.40 = icmp ult i3 %v.37, %v.39
  br i1 %v.40, label %header.1, label %done.2

done.2:                                           ; preds = %header.1
  ret i16 0
}

attributes #0 = { memory(inaccessiblemem: readwrite) }

!0 = !{i3 1, i3 3}
