; Irreducible cycles, repeated edges, loops without exits and unreachable code.
; RUN: %survives %s

declare void @fail(i64) noreturn

define void @irreducible_inside(ptr %p, i64 %n, i64 %length, i1 %c, i1 %d) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  br i1 %c, label %left, label %right
left:
  %l = phi i64 [ %i, %body ], [ %r.next, %right ]
  %l.next = add i64 %l, 1
  %fits = icmp ult i64 %l, %length
  br i1 %fits, label %right, label %failed
right:
  %r = phi i64 [ 0, %body ], [ %l.next, %left ]
  %part = udiv i64 %n, %length
  %r.next = add i64 %r, %part
  store i64 %r, ptr %p
  br i1 %d, label %left, label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @repeated_edges(ptr %p, i64 %n, i64 %length) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %triple = mul i64 %i, 3
  switch i64 %triple, label %join [ i64 0, label %join
                                    i64 1, label %exit
                                    i64 2, label %exit
                                    i64 3, label %failed
                                    i64 4, label %failed ]
join:
  %same = phi i64 [ %triple, %body ], [ %triple, %body ]
  store i64 %same, ptr %p
  br i1 %inside, label %latch, label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  %last = phi i64 [ %i, %loop ], [ %triple, %body ], [ %triple, %body ]
  store i64 %last, ptr %p
  ret void
}

define void @dead_predecessors(ptr %p, i64 %n, i64 %length) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  br label %latch
dead:
  %itself = add i64 %itself, 1
  %address = getelementptr i8, ptr %address, i64 %i
  store i64 %itself, ptr %address
  switch i64 %itself, label %latch [ i64 0, label %dead
                                     i64 1, label %exit
                                     i64 2, label %failed
                                     i64 3, label %body ]
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @no_exit(ptr %p, i64 %n, i1 %c) {
entry:
  br i1 %c, label %empty, label %loop
empty:
  br label %empty
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ], [ %next, %loop ]
  %a = phi i64 [ 0, %entry ], [ %b, %loop ], [ %b, %loop ]
  %b = phi i64 [ 1, %entry ], [ %a, %loop ], [ %a, %loop ]
  %fixed = phi i64 [ %n, %entry ], [ %fixed, %loop ], [ %fixed, %loop ]
  %rest = urem i64 %i, %fixed
  %at = getelementptr i64, ptr %p, i64 %rest
  store i64 %a, ptr %at
  %next = add i64 %i, 1
  br i1 %c, label %loop, label %loop
}

define void @exit_is_a_header(ptr %p, i64 %n, i64 %length) {
entry:
  br label %first
first:
  %i = phi i64 [ 0, %entry ], [ %i.next, %first ], [ %j, %latch ]
  %i.next = add i64 %i, 1
  %more = icmp ult i64 %i.next, %n
  br i1 %more, label %first, label %second
second:
  %j = phi i64 [ %i, %first ], [ %j.next, %latch ]
  %inside = icmp ult i64 %j, %length
  br i1 %inside, label %latch, label %spin
latch:
  %j.next = add i64 %j, %i.next
  %again = icmp ne i64 %j.next, %n
  br i1 %again, label %second, label %first
spin:
  store volatile i64 %j, ptr %p
  br label %spin
}
