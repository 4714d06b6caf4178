; Division by an invariant, for every 8-bit dividend and divisor, and near the ends of wider types.
; With %divides false the divisor may be 0, and preparing its reciprocal must not trap.
; RUN: %refine 'tl-strength-reduce<force>' %s --exhaustive --changed
; RUN: sed s/i8/i16/g %s > %t.ll && %refine 'tl-strength-reduce<force>' %t.ll --changed
; RUN: sed s/i8/i32/g %s > %t.ll && %refine 'tl-strength-reduce<force>' %t.ll --changed
; RUN: sed s/i8/i64/g %s > %t.ll && %refine 'tl-strength-reduce<force>' %t.ll --changed

define i8 @case_udiv(i8 %dividend, i8 %divisor, i1 %divides) {
entry:
  br label %loop
loop:
  %x = phi i8 [ %dividend, %entry ], [ %y, %body ]
  %more = phi i1 [ %divides, %entry ], [ false, %body ]
  br i1 %more, label %body, label %exit
body:
  %y = udiv i8 %x, %divisor
  br label %loop
exit:
  ret i8 %x
}

define i8 @case_urem(i8 %dividend, i8 %divisor, i1 %divides) {
entry:
  br label %loop
loop:
  %x = phi i8 [ %dividend, %entry ], [ %y, %body ]
  %more = phi i1 [ %divides, %entry ], [ false, %body ]
  br i1 %more, label %body, label %exit
body:
  %y = urem i8 %x, %divisor
  br label %loop
exit:
  ret i8 %x
}

define i8 @case_sdiv(i8 %dividend, i8 %divisor, i1 %divides) {
entry:
  br label %loop
loop:
  %x = phi i8 [ %dividend, %entry ], [ %y, %body ]
  %more = phi i1 [ %divides, %entry ], [ false, %body ]
  br i1 %more, label %body, label %exit
body:
  %y = sdiv i8 %x, %divisor
  br label %loop
exit:
  ret i8 %x
}

define i8 @case_srem(i8 %dividend, i8 %divisor, i1 %divides) {
entry:
  br label %loop
loop:
  %x = phi i8 [ %dividend, %entry ], [ %y, %body ]
  %more = phi i1 [ %divides, %entry ], [ false, %body ]
  br i1 %more, label %body, label %exit
body:
  %y = srem i8 %x, %divisor
  br label %loop
exit:
  ret i8 %x
}
