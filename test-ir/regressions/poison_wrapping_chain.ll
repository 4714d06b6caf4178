; Each offset fits. Their sum wraps to 0, so LLVM calls the poison pointer dereferenceable.
; RUN: %refine tl-bce %s
; RUN: %refine tl-licm %s
declare void @fail() noreturn nounwind
define void @case_chain(ptr noundef dereferenceable(8) %p, i8 noundef %n, i1 noundef %c) {
entry:
  %a = getelementptr inbounds i8, ptr %p, i64 9223372036854775807
  %b = getelementptr inbounds i8, ptr %a, i64 9223372036854775807
  %bad = getelementptr inbounds i8, ptr %b, i64 2
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %dormant, label %latch
dormant:
  %len = load i8, ptr %bad
  %ok = icmp ult i8 %i, %len
  br i1 %ok, label %latch, label %failed
latch:
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}
