; Each function is named after the mutant in table.toml that it catches.
; RUN: %refine 'tl-bce<force>' %s --work 1500000
; RUN: %refine 'tl-bce<force;no-split>' %s --work 1500000
; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s

declare void @fail() noreturn nounwind
declare void @single() noduplicate

; The first check may fail before the loop's test meets a poison %n.
define void @case_guard_without_freeze(i8 %n, i8 %length) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %ok = icmp ult i8 %i, %length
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

; The trip count divides by %step, which may be 0.
define void @case_guard_divides_by_zero(i8 %n, i8 %length, i8 %step) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %ok = icmp ult i8 %i, %length
  br i1 %ok, label %latch, label %failed
latch:
  %next = add nuw i8 %i, %step
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; The division may not run, and traps for -128.
define void @case_guard_divides_least(i8 %n, i8 %length, i8 %k) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %first = icmp ult i8 %i, %length
  br i1 %first, label %second, label %failed
second:
  %limit = sdiv i8 %k, -1
  %ok = icmp ult i8 %i, %limit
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

; %n * %stride may wrap to something small.
define void @case_guard_overflows(i64 %n, i64 %length, i64 %stride) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %index = mul i64 %i, %stride
  %ok = icmp ult i64 %index, %length
  br i1 %ok, label %latch, label %failed
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; Below zero, the index is large.
define void @case_index_never_wraps(i8 %n, i8 %length, i8 %k) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %index = sub i8 %i, %k
  %ok = icmp ult i8 %index, %length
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

; With a negative stride, the last index is the least.
define void @case_stride_never_negative(i8 %n, i8 %least, i8 %stride) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %index = mul nsw i8 %i, %stride
  %ok = icmp sge i8 %index, %least
  br i1 %ok, label %latch, label %failed
latch:
  %next = add nsw i8 %i, 1
  %more = icmp slt i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; nsw says nothing about the unsigned reading.
define void @case_any_flag_will_do(i8 %n, i8 %length, i8 %k) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %index = add nsw i8 %i, %k
  %ok = icmp uge i8 %index, %length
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

; With a step of 0 the loop has no count, and only the check ends it.
define void @case_step_never_zero(i8 %n, i8 %length, i8 %step) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %j = phi i8 [ 0, %entry ], [ %j.next, %latch ]
  %j.next = add nuw i8 %j, 1
  %ok = icmp ult i8 %j, %length
  br i1 %ok, label %latch, label %failed
latch:
  %next = add nuw i8 %i, %step
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; The counter may step over %n.
define void @case_step_divides_distance(i8 %n, i8 %length) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %ok = icmp ult i8 %i, %length
  br i1 %ok, label %latch, label %failed
latch:
  %next = add i8 %i, 3
  %more = icmp ne i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; A loop that is tested at the bottom runs once on an empty range.
define void @case_range_never_empty(i8 %n, i8 %length, i8 %start) {
entry:
  br label %loop
loop:
  %i = phi i8 [ %start, %entry ], [ %next, %latch ]
  %ok = icmp ult i8 %i, %length
  br i1 %ok, label %latch, label %failed
latch:
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; In the last iteration, %i equals %n when it is checked.
define void @case_test_holds_before_it_runs(i8 %n) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %ok = icmp ult i8 %i, %n
  br i1 %ok, label %latch, label %failed
latch:
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %i, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; The back edge's test says nothing about the first iteration.
define void @case_test_holds_on_entry(i8 %n, i8 %start) {
entry:
  br label %loop
loop:
  %i = phi i8 [ %start, %entry ], [ %next, %latch ]
  %ok = icmp ult i8 %i, %n
  br i1 %ok, label %latch, label %failed
latch:
  %next = mul i8 %i, 3
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; A signed remainder is negative if its dividend is.
define void @case_dividend_never_negative(i8 %n, i8 %start) {
entry:
  br label %loop
loop:
  %i = phi i8 [ %start, %entry ], [ %next, %latch ]
  %index = srem i8 %i, 5
  %ok = icmp sge i8 %index, 0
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

; Only data ends this loop, so it is split just before the check would fail.
define void @case_space_one_too_long(ptr %p, i8 %length) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %ok = icmp ult i8 %i, %length
  br i1 %ok, label %latch, label %failed
latch:
  %at = getelementptr i8, ptr %p, i8 %i
  %byte = load i8, ptr %at
  %next = add nuw i8 %i, 1
  %more = icmp ne i8 %byte, 0
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; One unsigned test would let every index pass a negative length.
define void @case_length_never_negative(ptr %p, i8 %n, i8 noundef %length) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %index = load volatile i8, ptr %p
  %low = icmp sge i8 %index, 0
  %high = icmp slt i8 %index, %length
  %ok = and i1 %low, %high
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

; CHECK-LABEL: @clones_noduplicate(
; CHECK: call void @single()
; CHECK-NOT: call void @single()
define void @clones_noduplicate(i8 %n, i8 %length) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %ok = icmp ult i8 %i, %length
  br i1 %ok, label %latch, label %failed
latch:
  call void @single()
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; %small is poison unless %x is below 8, and the first check may fail before the loop's test meets it.
define void @case_flags_make_no_poison(i8 noundef %x) {
entry:
  %scaled = shl nuw i8 %x, 5
  %small = lshr i8 %scaled, 5
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %index = add nuw i8 %i, %x
  %ok = icmp ult i8 %index, 16
  br i1 %ok, label %latch, label %failed
latch:
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %i, %small
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; The branch on %chosen says nothing of the arm that it did not take.
define void @case_both_arms_spread(i8 noundef %index, i8 noundef %x, i1 noundef %c) {
entry:
  %length = call i8 @llvm.abs.i8(i8 %x, i1 true)
  %chosen = select i1 %c, i8 %length, i8 1
  %goes = icmp ne i8 %chosen, 0
  br i1 %goes, label %low, label %exit
low:
  %negative = icmp slt i8 %index, 0
  br i1 %negative, label %failed, label %high
high:
  %ok = icmp slt i8 %index, %length
  br i1 %ok, label %exit, label %failed
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

define void @case_phi_never_poison(i8 noundef %index, i8 noundef %x, i1 noundef %c) {
entry:
  br i1 %c, label %other, label %low
other:
  %size = call i8 @llvm.abs.i8(i8 %x, i1 true)
  br label %low
low:
  %length = phi i8 [ 5, %entry ], [ %size, %other ]
  %negative = icmp slt i8 %index, 0
  br i1 %negative, label %failed, label %high
high:
  %ok = icmp slt i8 %index, %length
  br i1 %ok, label %exit, label %failed
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

; The load's promises hold only if the first check lets it run.
define void @case_every_load_has_run(ptr noundef dereferenceable(1) %p, ptr noundef %out, i8 noundef %from) {
entry:
  br label %loop
loop:
  %i = phi i8 [ %from, %entry ], [ %next, %latch ]
  %k = phi i8 [ 0, %entry ], [ %l, %latch ]
  %ok = icmp slt i8 %i, 20
  br i1 %ok, label %latch, label %failed
latch:
  %step = load i8, ptr %p, !range !0, !noundef !{}
  %at = getelementptr inbounds i8, ptr %out, i8 %k
  store i8 %i, ptr %at
  %next = add nsw i8 %i, %step
  %l = add nuw nsw i8 %k, 1
  %more = icmp ult i8 %l, 4
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}

declare i8 @llvm.abs.i8(i8, i1)
!0 = !{i8 1, i8 3}
