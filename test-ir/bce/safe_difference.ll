; A `sub nuw` is not poison behind the test that compares its operands, and may be behind another.
; RUN: %opt -passes='print<tl-ranges>' -disable-output %s 2>&1 | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s --exhaustive
declare void @fail(i4) noreturn

; CHECK-LABEL: ranges of case_tested:
; CHECK:       fact: u(%low) + #%loop <= u(%last) (trip count)
define void @case_tested(i4 noundef %low, i4 noundef %last, i4 noundef %other) {
entry:
  %enters = icmp ule i4 %low, %last
  br i1 %enters, label %before, label %done
before:
  %rest = sub nuw i4 %last, %low
  br label %loop
loop:
  %i = phi i4 [ 0, %before ], [ %next, %latch ]
  %inside = icmp ule i4 %i, %last
  %starts = icmp ule i4 %low, %last
  %both = select i1 %inside, i1 %starts, i1 false
  br i1 %both, label %latch, label %bad
latch:
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %i, %rest
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret void
}

; CHECK-LABEL: ranges of case_untested:
; CHECK:       fact: #%loop <= max(
define void @case_untested(i4 noundef %low, i4 noundef %last, i4 noundef %other) {
entry:
  %enters = icmp ule i4 %low, %other
  br i1 %enters, label %before, label %done
before:
  %rest = sub nuw i4 %last, %low
  br label %loop
loop:
  %i = phi i4 [ 0, %before ], [ %next, %latch ]
  %inside = icmp ule i4 %i, %last
  %starts = icmp ule i4 %low, %last
  %both = select i1 %inside, i1 %starts, i1 false
  br i1 %both, label %latch, label %bad
latch:
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %i, %rest
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret void
}
