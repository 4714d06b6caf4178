; Unswitching leaves a freeze on a check's condition.
; RUN: %opt -passes='tl-bce<force>' %remarks %s 2>&1 | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s --changed

declare void @fail(i8) noreturn

; CHECK: loop versioned
define void @case_frozen(ptr %a, i8 noundef %length, i8 %n, i8 noundef %offset) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %body ]
  %index = add i8 %i, %offset
  %inside = icmp ult i8 %index, %length
  %frozen = freeze i1 %inside
  br i1 %frozen, label %body, label %bad
body:
  store i8 %i, ptr %a
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i8 %i)
  unreachable
done:
  ret void
}

; Where the index may be poison, the freeze is a value of its own, and may fail the check.
; CHECK-NEXT: check kept: its condition is not a comparison
define void @seen_twice(ptr %a, i8 %length, i8 %n, i8 %offset) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %body ]
  %index = add nuw i8 %i, %offset
  %inside = icmp ult i8 %index, %length
  %frozen = freeze i1 %inside
  br i1 %frozen, label %body, label %bad
body:
  store i1 %frozen, ptr %a
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i8 %i)
  unreachable
done:
  ret void
}
