; Every start and bound at 6 bits, those where the count plus one wraps included.
; RUN: %refine 'tl-unroll<factor=3>' %s --exhaustive --changed

define i6 @case_unequal(i6 %start, i6 %end) {
entry:
  br label %loop
loop:
  %i = phi i6 [ %start, %entry ], [ %next, %loop ]
  %a = phi i6 [ 1, %entry ], [ %b, %loop ]
  %b = phi i6 [ 2, %entry ], [ %sum, %loop ]
  %sum = add i6 %a, %i
  %next = add i6 %i, 1
  %more = icmp ne i6 %next, %end
  br i1 %more, label %loop, label %done
done:
  ret i6 %sum
}

define i6 @case_test_at_top(i6 %start, i6 %end) {
entry:
  br label %loop
loop:
  %i = phi i6 [ %start, %entry ], [ %next, %body ]
  %s = phi i6 [ 1, %entry ], [ %sum, %body ]
  %more = icmp sgt i6 %i, %end
  br i1 %more, label %body, label %done
body:
  %sum = add i6 %s, %i
  %next = add nsw i6 %i, -7
  %hit = icmp eq i6 %sum, 21
  br i1 %hit, label %done, label %loop
done:
  %result = phi i6 [ %s, %loop ], [ %i, %body ]
  ret i6 %result
}
