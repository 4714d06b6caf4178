; %q and %s are apart where %d is not 0. In the iterations that skip %r, the store hits the length.
; REQUIRES: llvm22
; RUN: %refine tl-bce %s
declare void @fail() noreturn nounwind
define void @case_context(ptr noundef dereferenceable(64) %p, i64 noundef range(i64 0, 8) %j, i8 noundef %n, i1 noundef %c) {
entry:
  %spare = alloca i8
  store i8 100, ptr %spare
  %init = getelementptr inbounds i8, ptr %p, i64 %j
  store i8 100, ptr %init
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %d = phi i64 [ 1, %entry ], [ %flip, %latch ]
  %x = add i64 %j, %d
  %q = getelementptr inbounds i8, ptr %p, i64 %x
  store i8 0, ptr %q
  %ne = icmp ne i64 %d, 0
  br i1 %ne, label %before, label %latch
before:
  %r = getelementptr inbounds i8, ptr %p, i64 %j
  %s = select i1 %c, ptr %r, ptr %spare
  br label %inner
inner:
  %k = phi i8 [ 0, %before ], [ %k1, %step ]
  %len = load i8, ptr %s
  %ok = icmp ult i8 %k, %len
  br i1 %ok, label %step, label %failed
step:
  %k1 = add i8 %k, 1
  %again = icmp ult i8 %k1, %n
  br i1 %again, label %inner, label %latch
latch:
  %flip = xor i64 %d, 1
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, 50
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}
