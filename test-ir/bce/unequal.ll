; `x != c` from either side, with steps that meet `c` and steps that pass over it.
; RUN: %opt -passes='print<tl-ranges>' -disable-output %s 2>&1 | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s --exhaustive --changed
; CHECK-COUNT-3: guard: {{.*}}wrap4(
declare void @fail(i4) noreturn
declare void @use(i4) nounwind willreturn

define i4 @case_rising(i4 %from, i4 %end, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %moved = mul i4 %i, 1
  %x = add i4 %from, %moved
  %differs = icmp ne i4 %x, %end
  br i1 %differs, label %latch, label %bad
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

define i4 @case_falling(i4 %from, i4 %end, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %moved = mul i4 %i, -1
  %x = add i4 %from, %moved
  %differs = icmp ne i4 %x, %end
  br i1 %differs, label %latch, label %bad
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

define i4 @case_striding(i4 %from, i4 %end, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %moved = mul i4 %i, 3
  %x = add i4 %from, %moved
  %differs = icmp ne i4 %x, %end
  br i1 %differs, label %latch, label %bad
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
