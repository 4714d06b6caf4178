; The old exit value is poison through a flag that the new test makes the successor lose.
; RUN: %refine 'tl-lftr<audit>' %s --changed
define i16 @case_dropped(i8 noundef %s, i8 noundef %n, i1 noundef %c, ptr %p) noinline {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %j = phi i8 [ %s, %entry ], [ %jn, %loop ]
  %sum = add nsw i8 %i, %j
  %wide = sext i8 %sum to i16
  store i8 %j, ptr %p
  %jn = add nsw i8 %j, 1
  %next = add nuw nsw i8 %i, 1
  %more = icmp slt i8 %next, %n
  br i1 %more, label %loop, label %done
done:
  %r = select i1 %c, i16 %wide, i16 0
  ret i16 %r
}
define i32 @main() {
  %p = alloca i8
  call i16 @case_dropped(i8 127, i8 3, i1 false, ptr %p)
  ret i32 0
}
