; The division that an audit keeps is not reduced again, with another value for a poison dividend.
; RUN: %refine 'tl-licm<force;audit>,tl-strength-reduce<audit>,tl-rotate<force;audit>,tl-strength-reduce<force;audit>' %s
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

define i16 @case_112_divided(i8 %a, i8 %b) {
entry:
  br label %header.28

header.28:                                        ; preds = %then.35, %entry
  %i.1 = phi i8 [ %a, %entry ], [ %v.55, %then.35 ]
  %v.34 = icmp sle i8 %i.1, 0
  br i1 %v.34, label %then.35, label %done.29

then.35:                                          ; preds = %header.28
  %v.52 = udiv i8 %b, %a
  %v.55 = add i8 %i.1, 1
  br label %header.28

done.29:                                          ; preds = %header.28
  ret i16 0
}
