; %half is not negative where it is computed, because of the branch before it. At the loop's entry it may be.
; RUN: %refine 'tl-bce<force;no-split>' %s
declare void @fail(i32) noreturn
declare void @use(i32)
define i32 @case1(i32 noundef %a, i32 noundef %b, i32 noundef %len) {
entry:
  %d = sub nsw i32 %a, %b
  %z = icmp eq i32 %d, 77
  br i1 %z, label %done, label %loop
loop:
  %i = phi i32 [0, %entry], [%next, %latch]
  %ok = icmp slt i32 %i, %len
  br i1 %ok, label %body, label %failed
body:
  call void @use(i32 %i)
  %c = icmp sle i32 %b, %a
  br i1 %c, label %latch, label %done
latch:
  %half = ashr i32 %d, 1
  %next = add nsw i32 %i, 1
  %more = icmp slt i32 %i, %half
  br i1 %more, label %loop, label %done
failed:
  call void @fail(i32 %i)
  unreachable
done:
  ret i32 0
}
