; The !range of a load that never runs is applied to the length loaded from the same address.
; RUN: %refine 'tl-bce<force;no-split>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @fail(i64, i64, i64) #0

declare void @observe(i64) #1

define i16 @case_96_read(i3 noundef %b, i3 noundef %c, ptr align 8 dereferenceable(64) %p, ptr %q) {
entry:
  br label %header.1

header.1:                                         ; preds = %join.14, %entry
  %i.0 = phi i3 [ %c, %entry ], [ %v.32, %join.14 ]
  %sum.0 = phi i16 [ 0, %entry ], [ %sum.1, %join.14 ]
  %v.5 = trunc i3 %i.0 to i2
  %v.6 = zext i2 %v.5 to i64
  %v.7 = getelementptr i8, ptr %q, i64 %v.6
  %v.8 = load i3, ptr %v.7, align 1
  %v.9 = and i3 %v.8, 1
  %v.10 = icmp ne i3 %v.9, 0
  br i1 %v.10, label %then.11, label %join.3

then.11:                                          ; preds = %header.1
  %v.12 = load i3, ptr %p, align 1, !range !0
  %v.13 = zext i3 %v.12 to i64
  call void @observe(i64 %v.13)
  br label %join.3

join.3:                                           ; preds = %then.11, %header.1
  %v.16 = and i3 %i.0, 1
  %v.17 = icmp ne i3 %v.16, 0
  br i1 %v.17, label %then.18, label %join.14

then.18:                                          ; preds = %join.3
  %v.19 = load i3, ptr %p, align 1
  %v.23 = icmp slt i3 %i.0, %v.19
  br i1 %v.23, label %passed.22, label %failure.21

failure.21:                                       ; preds = %then.18
  %v.26 = zext i3 %i.0 to i64
  %v.27 = zext i16 %sum.0 to i64
  call void @fail(i64 %v.26, i64 26, i64 %v.27)
  unreachable

passed.22:                                        ; preds = %then.18
  %v.29 = mul i16 %sum.0, 3
  %v.30 = add i16 %v.29, 1
  br label %join.14

join.14:                                          ; preds = %passed.22, %join.3
  %sum.1 = phi i16 [ %v.30, %passed.22 ], [ %sum.0, %join.3 ]
  %v.32 = sub i3 %i.0, 2
  %v.34 = icmp sgt i3 %v.32, %b
  br i1 %v.34, label %header.1, label %done.2

done.2:                                           ; preds = %join.14
  ret i16 %sum.1
}

attributes #0 = { cold noreturn nounwind }
attributes #1 = { nounwind willreturn memory(inaccessiblemem: readwrite) }

!0 = !{i3 1, i3 3}
