; or disjoint is read as an addition in a second counter that is poison and never branched on; the new exit test never fires.
; UNSUPPORTED: llvm16
; RUN: %refine 'tl-lftr<force>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @observe(i64) #0

define i16 @case_20_second(i4 range(i4 0, 3) %a, i4 range(i4 0, 3) %b) {
entry:
  br label %header.1

header.1:                                         ; preds = %header.1, %entry
  %i.0 = phi i4 [ 0, %entry ], [ %v.17, %header.1 ]
  %j.0 = phi i4 [ %b, %entry ], [ %v.15, %header.1 ]
  %sum.0 = phi i16 [ 0, %entry ], [ %v.10, %header.1 ]
  %v.3 = sext i4 %a to i64
  %v.4 = sext i4 %b to i64
  %v.5 = sub i64 %v.3, %v.4
  %v.6 = trunc nsw i64 %v.5 to i4
  %v.7 = and i4 %v.6, 3
  %v.9 = mul i16 %sum.0, 3
  %v.10 = add i16 %v.9, 1
  %v.12 = zext i4 %j.0 to i64
  call void @observe(i64 %v.12)
  %v.14 = or disjoint i4 %j.0, 1
  %v.15 = add i4 %v.14, 1
  %v.17 = add nsw i4 %i.0, 1
  %v.19 = icmp sle i4 %v.17, %v.7
  br i1 %v.19, label %header.1, label %done.2

done.2:                                           ; preds = %header.1
  %v.22 = zext i4 %v.15 to i64
  call void @observe(i64 %v.22)
  ret i16 %v.10
}

attributes #0 = { nounwind willreturn memory(inaccessiblemem: readwrite) }
