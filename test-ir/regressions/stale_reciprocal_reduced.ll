; A reciprocal is erased as unused, and a sibling loop takes it from the cache.
; REQUIRES: llvm22
; RUN: %opt -passes='tl-strength-reduce<force>' -disable-output %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @fail(i64, i64, i64) #0

declare void @observe(i64) #1

define i16 @case_94_divided(i8 noundef %a, i8 noundef %b, i8 noundef %c, i1 noundef %on) {
entry:
  %v.1 = add nuw i8 %a, -1
  %v.2 = call i8 @llvm.umax.i8(i8 %v.1, i8 1)
  br label %nest

nest:                                             ; preds = %done.29, %entry
  %outer.0 = phi i8 [ 0, %entry ], [ %v.58, %done.29 ]
  %sum.0 = phi i16 [ 0, %entry ], [ %v.41, %done.29 ]
  br label %header.3

header.3:                                         ; preds = %join.17, %nest
  %i.0 = phi i8 [ %c, %nest ], [ %v.24, %join.17 ]
  %sum.1 = phi i16 [ %sum.0, %nest ], [ %v.16, %join.17 ]
  %v.6 = udiv i8 %i.0, %v.2
  %v.9 = icmp ult i8 %v.6, %v.2
  br i1 %v.9, label %passed.8, label %failure.7

failure.7:                                        ; preds = %header.3
  %v.12 = zext i8 %v.6 to i64
  %v.13 = zext i16 %sum.1 to i64
  call void @fail(i64 %v.12, i64 12, i64 %v.13)
  unreachable

passed.8:                                         ; preds = %header.3
  %v.15 = mul i16 %sum.1, 3
  %v.16 = add i16 %v.15, 1
  br i1 %on, label %then.18, label %join.17

then.18:                                          ; preds = %passed.8
  %v.20 = xor i8 %i.0, %a
  %v.21 = urem i8 %v.20, %v.2
  %v.22 = zext i8 %v.21 to i64
  call void @observe(i64 %v.22)
  br label %join.17

join.17:                                          ; preds = %then.18, %passed.8
  %v.24 = sub nuw nsw i8 %i.0, 2
  %v.26 = icmp sgt i8 %v.24, %b
  br i1 %v.26, label %header.3, label %header.28

header.28:                                        ; preds = %join.17, %join.42
  %i.1 = phi i8 [ %v.53, %join.42 ], [ %c, %join.17 ]
  %sum.2 = phi i16 [ %v.41, %join.42 ], [ %v.16, %join.17 ]
  %v.31 = udiv i8 %i.1, %v.2
  %v.34 = icmp ult i8 %v.31, %v.2
  br i1 %v.34, label %passed.33, label %failure.32

failure.32:                                       ; preds = %header.28
  %v.37 = zext i8 %v.31 to i64
  %v.38 = zext i16 %sum.2 to i64
  call void @fail(i64 %v.37, i64 37, i64 %v.38)
  unreachable

passed.33:                                        ; preds = %header.28
  %v.40 = mul i16 %sum.2, 3
  %v.41 = add i16 %v.40, 1
  br i1 %on, label %then.43, label %join.42

then.43:                                          ; preds = %passed.33
  %v.45 = add i8 %i.1, %a
  %v.46 = urem i8 %v.45, %v.2
  %v.48 = add i8 %i.1, %v.46
  %v.49 = sub i8 %v.48, %v.46
  %v.50 = mul i8 %v.49, %a
  %v.51 = zext i8 %v.50 to i64
  call void @observe(i64 %v.51)
  br label %join.42

join.42:                                          ; preds = %then.43, %passed.33
  %v.53 = sub nuw nsw i8 %i.1, 2
  %v.55 = icmp sgt i8 %v.53, %b
  br i1 %v.55, label %header.28, label %done.29

done.29:                                          ; preds = %join.42
  %v.58 = add nuw i8 %outer.0, 1
  %v.60 = icmp ult i8 %v.58, %c
  br i1 %v.60, label %nest, label %nest.done

nest.done:                                        ; preds = %done.29
  ret i16 %v.41
}

declare i8 @llvm.umax.i8(i8, i8) #2

attributes #0 = { cold noreturn nounwind }
attributes #1 = { nounwind willreturn memory(inaccessiblemem: readwrite) }
attributes #2 = { nocallback nocreateundeforpoison nofree nosync nounwind speculatable willreturn memory(none) }
