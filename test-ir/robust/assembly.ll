; Inline assembly, with and without effects, and the jumps that cannot be split.
; RUN: %survives %s

declare void @fail(i64) noreturn

define void @plain(ptr %p, i64 %n, i64 %length) {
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
  %hidden = call i64 asm "", "=r,0"(i64 %n)
  %twin = call i64 asm "", "=r,0"(i64 %n)
  %sum = add i64 %hidden, %twin
  call void asm sideeffect "", "r,~{memory}"(i64 %sum)
  call void asm "", "=*m"(ptr elementtype(i64) %p)
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @asm_goto(ptr %p, i64 %n, i64 %length) {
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
  %out = callbr i64 asm "", "=r,r,!i,!i"(i64 %i) to label %use [label %exit, label %failed]
use:
  store i64 %out, ptr %p
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define i64 @asm_goto_is_the_latch(i64 %n, i64 %length) {
entry:
  callbr void asm "", "!i"() to label %exit [label %loop]
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %square = mul i64 %n, %n
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %latch, label %failed
latch:
  %next = add i64 %i, 1
  callbr void asm "", "r,!i"(i64 %square) to label %exit [label %loop]
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  %last = phi i64 [ 0, %entry ], [ %next, %latch ]
  %again = mul i64 %n, %n
  %sum = add i64 %last, %again
  ret i64 %sum
}

define void @computed_goto(ptr %p, i64 %n, i64 %length, ptr %table) {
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
  store ptr blockaddress(@computed_goto, %latch), ptr %p
  %at = getelementptr ptr, ptr %table, i64 %i
  %target = load ptr, ptr %at
  indirectbr ptr %target, [label %latch, label %exit, label %body, label %failed, label %latch]
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}
