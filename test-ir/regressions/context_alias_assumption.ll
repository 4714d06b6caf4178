; %q is apart from %p only in the iterations that reach the assumption.
; RUN: %refine tl-bce %s
declare void @fail() noreturn nounwind
declare void @llvm.assume(i1)
define void @case_separate(ptr noundef dereferenceable(8) %p, i8 noundef %n, i1 noundef %first) {
entry:
  %other = alloca [8 x i8]
  %init = getelementptr inbounds i8, ptr %p, i64 1
  store i8 100, ptr %init
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %hit = phi i1 [ %first, %entry ], [ false, %latch ]
  %q = select i1 %hit, ptr %p, ptr %other
  %s = getelementptr inbounds i8, ptr %q, i64 1
  store i8 0, ptr %s
  br i1 %hit, label %latch, label %body
body:
  call void @llvm.assume(i1 true) ["separate_storage"(ptr %p, ptr %q)]
  %r = getelementptr inbounds i8, ptr %p, i64 1
  %len = load i8, ptr %r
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
