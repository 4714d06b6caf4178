; Each function is named after the mutant in table.toml that it catches.
; RUN: %refine 'tl-licm<force>' %s --work 1500000
; RUN: %opt -passes='tl-licm<force>' -S %s | FileCheck %s

declare void @use(i64) nounwind nosync willreturn memory(inaccessiblemem: write)
declare void @may_leave() nosync memory(inaccessiblemem: readwrite)
declare void @wait() nounwind willreturn memory(inaccessiblemem: readwrite)

; The first iteration does not divide.
define void @case_hoists_what_may_trap(i8 %n, i8 %k) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %odd = trunc i8 %i to i1
  br i1 %odd, label %sometimes, label %latch
sometimes:
  %part = udiv i8 100, %k
  %wide = zext i8 %part to i64
  call void @use(i64 %wide)
  br label %latch
latch:
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The load may be hoisted, but what it reads may then be poison.
define void @case_speculation_keeps_noundef(i8 %n, ptr dereferenceable(8) %p) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %odd = trunc i8 %i to i1
  br i1 %odd, label %sometimes, label %latch
sometimes:
  %byte = load i8, ptr %p, !noundef !{}
  %wide = zext i8 %byte to i64
  call void @use(i64 %wide)
  br label %latch
latch:
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; By the exit, the store has replaced what the load read.
define i8 @case_sinks_overwritten_load(i8 %n, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %at = getelementptr i8, ptr %p, i8 %i
  %old = load i8, ptr %at
  store i8 %n, ptr %at
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i8 %old
}

; If the call unwinds, the caller sees the last store.
define void @case_promotes_over_call(i8 %n, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  store i8 %i, ptr %p
  call void @may_leave()
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A loop of one iteration stores nothing.
define void @case_promotes_uncertain_store(i8 %n, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %odd = trunc i8 %i to i1
  br i1 %odd, label %sometimes, label %latch
sometimes:
  store i8 %i, ptr %p
  br label %latch
latch:
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The inner sum may wrap, so it cannot be made in the wider type.
define void @case_regroups_wrapping_sum(i8 %n, i8 %a, i8 %b) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %inner = add i8 %i, %a
  %outer = add nuw i8 %inner, %b
  %wide = zext i8 %outer to i64
  call void @use(i64 %wide)
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The load may not run, so its copy before the overlap test may read poison.
define void @case_guard_keeps_noundef(i8 %n, ptr %p, ptr dereferenceable(8) %q) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %odd = trunc i8 %i to i1
  br i1 %odd, label %sometimes, label %latch
sometimes:
  %byte = load i8, ptr %q, !noundef !{}
  %index = zext i8 %i to i64
  %at = getelementptr inbounds i8, ptr %p, i64 %index
  store i8 %byte, ptr %at
  br label %latch
latch:
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The last store may reach the byte with only its upper half.
define void @case_overlap_ignores_size(i8 %n, ptr %p, ptr %q) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %byte = load i8, ptr %q
  %wide = zext i8 %byte to i64
  call void @use(i64 %wide)
  %index = zext i8 %i to i64
  %at = getelementptr inbounds i64, ptr %p, i64 %index
  %value = xor i64 %wide, -1
  store i64 %value, ptr %at, align 1
  %again = load i8, ptr %q
  %other = zext i8 %again to i64
  call void @use(i64 %other)
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The call may leave before %q is ever read.
define void @case_preloads_past_call(i8 %n, ptr %p, ptr %q) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  call void @may_leave()
  %byte = load i8, ptr %q
  %index = zext i8 %i to i64
  %at = getelementptr inbounds i8, ptr %p, i64 %index
  store i8 %byte, ptr %at
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Behind an overlap test too, a place that the loop only reads is not written.
define void @case_writes_back_unstored(i8 %n, ptr %p, ptr %q) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %total = load i8, ptr %q
  %index = zext i8 %i to i64
  %at = getelementptr inbounds i8, ptr %p, i64 %index
  %byte = load i8, ptr %at
  %sum = add i8 %total, %byte
  %odd = trunc i8 %i to i1
  br i1 %odd, label %sometimes, label %latch
sometimes:
  store i8 %sum, ptr %q
  br label %latch
latch:
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The inner loop may never end, and the division then never runs.
; CHECK-LABEL: @inner_cycle_always_ends(
; CHECK: latch:
; CHECK: udiv
define void @inner_cycle_always_ends(i8 %n, i8 %k, i1 %waits) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  br label %wait
wait:
  br i1 %waits, label %wait, label %latch
latch:
  %part = udiv i8 100, %k
  %wide = zext i8 %part to i64
  call void @use(i64 %wide)
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; After a call that may synchronise, another thread may have written %p.
; CHECK-LABEL: @hoists_over_lock(
; CHECK: loop:
; CHECK: load i8, ptr %p
define void @hoists_over_lock(i8 %n, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %byte = load i8, ptr %p
  %wide = zext i8 %byte to i64
  call void @use(i64 %wide)
  call void @wait()
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
