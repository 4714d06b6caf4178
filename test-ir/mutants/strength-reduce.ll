; Each function is named after the mutant in table.toml that it catches.
; RUN: %refine 'tl-strength-reduce<force>' %s --work 1500000
; RUN: %opt -passes='tl-strength-reduce<force>' -S %s | FileCheck %s

declare void @use(i64) nounwind nosync willreturn memory(inaccessiblemem: write)

; Below zero, a signed remainder no longer follows the counter.
define void @case_counts_negative_remainder(i8 %n, i8 %k) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 5, %entry ], [ %next, %loop ]
  %rest = srem i8 %i, %k
  %wide = zext i8 %rest to i64
  call void @use(i64 %wide)
  %next = add nsw i8 %i, -1
  %more = icmp sgt i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A loop of one iteration never divides.
define void @case_prepares_zero_divisor(i8 %n, i8 %k, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %odd = trunc i8 %i to i1
  br i1 %odd, label %sometimes, label %latch
sometimes:
  %byte = load volatile i8, ptr %p
  %part = udiv i8 %byte, %k
  %wide = zext i8 %part to i64
  call void @use(i64 %wide)
  br label %latch
latch:
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The narrow counter may wrap before the loop ends.
define void @case_widens_wrapping_counter(i8 %n, i8 %start) {
entry:
  br label %loop
loop:
  %i = phi i8 [ %start, %entry ], [ %next, %loop ]
  %index = zext i8 %i to i64
  %scaled = mul i64 %index, 7
  call void @use(i64 %scaled)
  %next = add i8 %i, 1
  %more = icmp ne i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; CHECK-LABEL: @reciprocal_without_fast_math(
; CHECK: loop:
; CHECK: fdiv nnan double %x, %k
define void @reciprocal_without_fast_math(i8 %n, double %k, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %x = load double, ptr %p
  %part = fdiv nnan double %x, %k
  store double %part, ptr %p
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; %last starts as poison if %step is, and is not poison in iteration 1.
define i8 @case_lagging_step_never_poison(i8 noundef %first, i8 %step) {
entry:
  %before = sub i8 %first, %step
  br label %loop
loop:
  %i = phi i8 [ %first, %entry ], [ %next, %latch ]
  %last = phi i8 [ %before, %entry ], [ %i, %latch ]
  %again = phi i1 [ false, %entry ], [ true, %latch ]
  %triple = mul i8 %last, 3
  %shown = select i1 %again, i8 %triple, i8 0
  %next = add i8 %i, %step
  br i1 %again, label %done, label %latch
latch:
  br label %loop
done:
  ret i8 %shown
}
