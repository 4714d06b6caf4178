; Atomic and volatile accesses among ordinary ones.
; RUN: %survives %s

declare void @fail(i64) noreturn

define void @ordered(ptr %p, i64 %n, i64 %length, ptr %flag, ptr %total) {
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
  %ready = load atomic i64, ptr %flag acquire, align 8
  %again = load atomic i64, ptr %flag unordered, align 8
  %old = load i64, ptr %total
  %sum = add i64 %old, %ready
  store i64 %sum, ptr %total
  fence syncscope("singlethread") seq_cst
  %at = getelementptr i64, ptr %p, i64 %i
  %was = atomicrmw add ptr %at, i64 %again monotonic
  %pair = cmpxchg weak ptr %flag, i64 %was, i64 %i acq_rel monotonic
  %won = extractvalue {i64, i1} %pair, 1
  store atomic i64 %i, ptr %flag release, align 8
  br i1 %won, label %latch, label %body
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @shared_length(ptr %p, i64 %n, i64 %length, ptr %size) {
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
  %now = load atomic i64, ptr %size monotonic, align 8
  %device = load volatile i64, ptr %size
  %first = icmp ult i64 %i, %now
  %second = icmp ult i64 %i, %device
  %both = and i1 %first, %second
  br i1 %both, label %use, label %failed
use:
  store volatile i64 %i, ptr %p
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
