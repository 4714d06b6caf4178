; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s
; RUN: %refine 'tl-bce<force;audit>' %s
declare void @fail(i8) noreturn
declare void @use(i8)

; The sums may wrap, so the first check stays, and shows that the difference cannot.
; CHECK-LABEL: @case_after_the_first(
; CHECK:       br i1 %a,
; CHECK:       [[ROOM:%.*]] = sub i8 %len, %o
; CHECK-NEXT:  %tl.run = icmp uge i8 [[ROOM]], 3
define void @case_after_the_first(i8 %o, i8 %len) {
entry:
  %a = icmp ult i8 %o, %len
  br i1 %a, label %one, label %bad
one:
  %o1 = add i8 %o, 1
  %b = icmp ult i8 %o1, %len
  br i1 %b, label %two, label %bad
two:
  call void @use(i8 %o1)
  %o2 = add i8 %o, 2
  %c = icmp ult i8 %o2, %len
  br i1 %c, label %done, label %late
done:
  ret void
late:
  call void @fail(i8 %o2)
  unreachable
bad:
  call void @fail(i8 0)
  unreachable
}

; With %o at 255, both checks can pass although %o + 3 is beyond the length.
; CHECK-LABEL: @case_run_that_wraps(
; CHECK-NOT:   tl.run
define void @case_run_that_wraps(i8 noundef %o, i8 noundef %len) {
entry:
  %o1 = add i8 %o, 1
  %b = icmp ult i8 %o1, %len
  br i1 %b, label %two, label %bad
two:
  %o2 = add i8 %o, 2
  %c = icmp ult i8 %o2, %len
  br i1 %c, label %done, label %bad
done:
  ret void
bad:
  call void @fail(i8 0)
  unreachable
}

; A length of 2 passes both checks.
; CHECK-LABEL: @case_run_with_a_gap(
; CHECK-NOT:   tl.run
define void @case_run_with_a_gap(i8 noundef %len) {
entry:
  %a = icmp ne i8 %len, 0
  br i1 %a, label %one, label %bad
one:
  call void @use(i8 1)
  %b = icmp ne i8 %len, 3
  br i1 %b, label %done, label %bad
done:
  ret void
bad:
  call void @fail(i8 0)
  unreachable
}

; The first check can fail before the program looks at a poison %len.
; CHECK-LABEL: @case_run_of_poison(
; CHECK-NOT:   tl.run
define void @case_run_of_poison(i1 noundef %ready, i8 %len) {
entry:
  %a = icmp ugt i8 %len, 1
  %both = select i1 %ready, i1 %a, i1 false
  br i1 %both, label %one, label %bad
one:
  %b = icmp ugt i8 %len, 3
  br i1 %b, label %done, label %bad
done:
  ret void
bad:
  call void @fail(i8 0)
  unreachable
}
