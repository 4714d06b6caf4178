; An invariant decides which test applies, as in a sanitizer's check of a pointer's step.
; RUN: %opt -passes='print<tl-ranges>' -disable-output %s 2>&1 | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s --exhaustive
; CHECK-COUNT-2: guard: {{.*}}u(%way) == 1{{.*}} or {{.*}}u(%way) == 0
; CHECK:         kept: NotAComparison
declare void @fail(i4) noreturn

define void @case_select(i4 %from, i4 %end, i1 %way, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %x = add nuw i4 %from, %i
  %below = icmp ult i4 %x, %end
  %other = icmp ult i4 %i, %from
  %fine = select i1 %way, i1 %below, i1 %other
  br i1 %fine, label %latch, label %bad
latch:
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret void
}

define void @case_xor(i4 %from, i4 %end, i1 %way, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %x = add nuw i4 %from, %i
  %below = icmp ult i4 %x, %end
  %fine = xor i1 %below, %way
  br i1 %fine, label %latch, label %bad
latch:
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret void
}

define void @case_varying(i4 %from, i4 %end, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %x = add nuw i4 %from, %i
  %below = icmp ult i4 %x, %end
  %odd = trunc i4 %i to i1
  %fine = xor i1 %below, %odd
  br i1 %fine, label %latch, label %bad
latch:
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret void
}
