; Nothing bounds the search, and its counter starts at 2. That %len is below 2 would keep them apart
; too, but such a guard is never true. The loop is split instead.
; RUN: %opt -passes='print<tl-ranges>' -disable-output %s 2>&1 | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s
; CHECK-NOT: guard:
; CHECK:     split:
declare void @fail(i64) noreturn

define i64 @case_search(ptr noundef %a, i64 noundef %len, i8 noundef %wanted) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 2, %entry ], [ %next, %latch ]
  %p = getelementptr inbounds i8, ptr %a, i64 %i
  %x = load i8, ptr %p
  %found = icmp ugt i8 %x, %wanted
  br i1 %found, label %done, label %latch
latch:
  %next = add nuw i64 %i, 1
  %ends = icmp eq i64 %next, %len
  br i1 %ends, label %bad, label %loop
bad:
  call void @fail(i64 %len)
  unreachable
done:
  ret i64 %i
}
