; A freeze hides an index only if its operand may be poison or undef.
; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s --exhaustive
declare void @fail(i4) noreturn
declare void @use(i4) nounwind willreturn

; CHECK-LABEL: @case_idle(
; CHECK-NOT:   freeze i4 %raw
; CHECK:       loop.fast:
define i4 @case_idle(i4 noundef %from, i4 noundef %length, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %raw = add i4 %i, %from
  %index = freeze i4 %raw
  %inside = icmp ult i4 %index, %length
  br i1 %inside, label %latch, label %bad
latch:
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret i4 0
}

; CHECK-LABEL: @case_poison(
; CHECK-NOT:   loop.fast:
; CHECK:       freeze i4 %raw
define i4 @case_poison(i4 noundef %from, i4 noundef %length, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %raw = add nuw i4 %i, %from
  %index = freeze i4 %raw
  %inside = icmp ult i4 %index, %length
  br i1 %inside, label %latch, label %bad
latch:
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret i4 0
}

; The branch shows that %from is not poison, but it may be undef.
; CHECK-LABEL: @case_undef(
; CHECK-NOT:   loop.fast:
; CHECK:       freeze i4 %raw
define i4 @case_undef(i4 %from, i4 noundef %length, i4 noundef %n) {
entry:
  %none = and i4 %from, 0
  %zero = icmp eq i4 %none, 0
  br i1 %zero, label %enter, label %done
enter:
  br label %loop
loop:
  %i = phi i4 [ 0, %enter ], [ %next, %latch ]
  %raw = add i4 %i, %from
  %index = freeze i4 %raw
  %inside = icmp ult i4 %index, %length
  br i1 %inside, label %latch, label %bad
latch:
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret i4 0
}
