; The window's length is about 2^64 - %offset. Tested in 64 bits against a signed limit, it looked
; like a small negative number, and the fast copy ran although the loop leaves at once.
; RUN: %refine 'tl-bce<force>' %s
define void @case_offset(i64 %offset, ptr %data) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %sum = add nuw i64 %i, %offset
  %high = icmp uge i64 %sum, -5
  br i1 %high, label %body, label %exit
body:
  %stop = load i1, ptr %data
  br i1 %stop, label %exit, label %check
check:
  %negative = icmp slt i64 %i, 0
  br i1 %negative, label %failed, label %latch
latch:
  %next = sub nuw i64 %i, 1
  br label %loop
failed:
  unreachable
exit:
  ret void
}
