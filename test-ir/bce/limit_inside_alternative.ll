; A limit on %step was dropped because each side of an `or` in the guard implied it. The tests
; outside that `or` were then too wide to evaluate, which was an internal error.
; RUN: %refine 'tl-bce<force>' %s --changed
declare void @fail(i64) noreturn nounwind

define i64 @case_stride(i64 %start, i64 %n, i64 %step, ptr %data, i64 noundef %mask, i64 %length) {
entry:
  br label %loop
loop:
  %i = phi i64 [ %start, %entry ], [ %next, %latch ]
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %test, label %failed
test:
  %more = icmp ult i64 %i, %n
  br i1 %more, label %latch, label %exit
latch:
  %next = add i64 %i, %step
  %scaled = shl i64 %next, 2
  %at = getelementptr inbounds i8, ptr %data, i64 %next
  %byte = load i8, ptr %at
  %wide = zext i8 %byte to i64
  %masked = and i64 %mask, %wide
  %sum = add nuw nsw i64 %masked, %next
  %above = icmp ugt i64 %scaled, %sum
  br i1 %above, label %loop, label %failed
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret i64 %i
}
