; RUN: %opt -passes=tl-pre -S %s | FileCheck %s
; RUN: %opt -passes=tl-pre -pass-remarks=tl- -pass-remarks-missed=tl- -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=REMARK

declare void @use(i32) nounwind willreturn memory(none)
declare void @may_leave()
declare i32 @personality(...)

; REMARK: computation moved to the paths that did not have its value
; CHECK-LABEL: @critical_edge(
; CHECK:      join.edge:
; CHECK-NEXT:   [[NEW:%.*]] = sdiv i32 %a, %e
; CHECK:      join:
; CHECK-NEXT:   [[HELD:%.*]] = phi i32 [ [[NEW]], %join.edge ], [ %x, %left ]
; CHECK-NOT:    sdiv
; CHECK:        ret i32 [[HELD]]
define i32 @critical_edge(i1 %c, i32 %a, i32 %d, i32 %e) {
entry:
  br i1 %c, label %left, label %join
left:
  %x = sdiv exact i32 %a, %d
  br label %join
join:
  %divisor = phi i32 [ %e, %entry ], [ %d, %left ]
  %y = sdiv i32 %a, %divisor
  ret i32 %y
}

; REMARK: computation moved out of the loop's usual path
; CHECK-LABEL: @invariant(
; CHECK:   load i32, ptr %p, align 2
; CHECK:   mul i32
; CHECK: loop:
; CHECK-NOT: {{load|mul}}
; CHECK: ret void
define void @invariant(ptr %p, i32 %k, i1 %c) {
entry:
  br label %loop
loop:
  %x = load i32, ptr %p, align 2
  %y = mul i32 %x, %k
  call void @use(i32 %y)
  br i1 %c, label %loop, label %done
done:
  ret void
}

; REMARK: computation replaced by the value from the iteration before
; CHECK-LABEL: @pointer_recurrence(
; CHECK:      [[FIRST:%.*]] = load i32, ptr %a
; CHECK:      loop:
; CHECK-NEXT:   phi i32 [ [[FIRST]], %entry ], [ %y, %loop ]
; CHECK-NOT:    %x = load
; CHECK:        %y = load
define void @pointer_recurrence(ptr %a) {
entry:
  br label %loop
loop:
  %p = phi ptr [ %a, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %ahead = getelementptr i32, ptr %p, i64 1
  %y = load i32, ptr %ahead
  %next = getelementptr i8, ptr %p, i64 4
  %more = icmp sle i32 %x, %y
  br i1 %more, label %loop, label %done
done:
  ret void
}

; The store to p[1] covers one byte of what the next iteration loads first.
; CHECK-LABEL: @overlap_on_back_edge(
; CHECK: loop:
; CHECK:   %x = load
define void @overlap_on_back_edge(ptr %a) {
entry:
  br label %loop
loop:
  %p = phi ptr [ %a, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %next = getelementptr i8, ptr %p, i64 4
  %y = load i32, ptr %next
  %last = getelementptr i8, ptr %p, i64 7
  store i8 0, ptr %last
  %more = icmp sle i32 %x, %y
  br i1 %more, label %loop, label %done
done:
  ret void
}

; REMARK: partial redundancy kept: computing it earlier would add work to a path
; CHECK-LABEL: @after_a_call(
; CHECK:      call void @may_leave()
; CHECK-NEXT: %y = sdiv
define i32 @after_a_call(i1 %c, i32 %a, i32 %d) {
entry:
  br i1 %c, label %left, label %join
left:
  %x = sdiv i32 %a, %d
  br label %join
join:
  call void @may_leave()
  %y = sdiv i32 %a, %d
  ret i32 %y
}

; REMARK: partial redundancy kept: computing it earlier would add work to a path
; CHECK-LABEL: @after_a_spin(
; CHECK:      done:
; CHECK-NEXT:   %y = sdiv
define i32 @after_a_spin(i1 %c, i1 %spins, i32 %a, i32 %d) {
entry:
  br i1 %c, label %left, label %spin
left:
  %x = sdiv i32 %a, %d
  br label %spin
spin:
  br i1 %spins, label %spin, label %done
done:
  %y = sdiv i32 %a, %d
  ret i32 %y
}

; REMARK: partial redundancy kept: it would have to be computed on an exception edge
; CHECK-LABEL: @exception_edge(
; CHECK:      landingpad
; CHECK-NEXT: cleanup
; CHECK-NEXT: %y = mul
define i32 @exception_edge(i32 %a) personality ptr @personality {
entry:
  invoke void @may_leave() to label %second unwind label %pad
second:
  %x = mul i32 %a, 37
  invoke void @may_leave() to label %done unwind label %pad
done:
  ret i32 %x
pad:
  %caught = landingpad { ptr, i32 } cleanup
  %y = mul i32 %a, 37
  ret i32 %y
}

; REMARK: partial redundancy kept: the loop changes the value
; CHECK-LABEL: @first_iteration_only(
; CHECK:      loop:
; CHECK-NEXT:   %y = load
define void @first_iteration_only(ptr %p, ptr %q, i1 %c) {
entry:
  %x = load i32, ptr %p
  br label %loop
loop:
  %y = load i32, ptr %p
  store i32 %y, ptr %q
  br i1 %c, label %loop, label %done
done:
  ret void
}

; The slot's life starts inside the join, so no load may go above that.
; CHECK-LABEL: @above_lifetime_start(
; CHECK:      join:
; CHECK-NEXT:   lifetime.start
; CHECK-NEXT:   %y = load
define i32 @above_lifetime_start(i1 %c) {
entry:
  %slot = alloca i32
  br i1 %c, label %left, label %join
left:
  %x = load i32, ptr %slot
  br label %join
join:
  call void @llvm.lifetime.start.p0(i64 4, ptr %slot)
  %y = load i32, ptr %slot
  ret i32 %y
}

declare void @llvm.lifetime.start.p0(i64, ptr)

; REMARK: partial redundancy kept: the function is optimised for size
; CHECK-LABEL: @small(
; CHECK:      join:
; CHECK-NEXT:   %y = mul
define i32 @small(i1 %c, i32 %a) optsize {
entry:
  br i1 %c, label %left, label %join
left:
  %x = mul i32 %a, 37
  br label %join
join:
  %y = mul i32 %a, 37
  ret i32 %y
}
