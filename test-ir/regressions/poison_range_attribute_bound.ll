; The bound has a range attribute and is poison; the guard trusts the range of its frozen value.
; UNSUPPORTED: llvm16
; RUN: %refine tl-bce %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

declare void @fail() #0

define i16 @case_5_siblings(i3 range(i3 0, 3) %a, i3 %b) {
entry:
  br label %header.1

header.1:                                         ; preds = %then.17, %entry
  %i.0 = phi i3 [ 0, %entry ], [ %v.19, %then.17 ]
  %v.7 = icmp ult i3 %i.0, %b
  br i1 %v.7, label %passed.6, label %failure.5

failure.5:                                        ; preds = %header.1
  call void @fail()
  unreachable

passed.6:                                         ; preds = %header.1
  %v.16 = icmp slt i3 %i.0, %a
  br i1 %v.16, label %then.17, label %done.2

then.17:                                          ; preds = %passed.6
  %v.19 = add i3 %i.0, 1
  br label %header.1

done.2:                                           ; preds = %passed.6
  ret i16 0
}

attributes #0 = { noreturn }
