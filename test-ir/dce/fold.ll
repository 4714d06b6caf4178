; RUN: %opt -passes=tl-dce -S %s | FileCheck %s
; RUN: %opt -passes=tl-dce -pass-remarks=tl- -pass-remarks-missed=tl- -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=REMARK

declare void @use(i32)

; REMARK: branch removed: it always goes the same way
; REMARK: copies, constants and identities folded: 8
; CHECK-LABEL: @constants(
; CHECK-NEXT: entry:
; CHECK-NEXT:   ret i32 %a
define i32 @constants(i32 %a, i32 %b) {
entry:
  %six = mul i32 2, 3
  %c = icmp slt i32 %six, 7
  br i1 %c, label %yes, label %no
no:
  call void @use(i32 %a)
  br label %join
yes:
  %sum = add i32 %a, %b
  %back = sub i32 %sum, %b
  br label %join
join:
  %x = phi i32 [ %back, %yes ], [ %b, %no ]
  %k = phi i32 [ 1, %yes ], [ 2, %no ]
  %y = mul i32 %k, %x
  %wide = sext i32 %y to i64
  %narrow = trunc i64 %wide to i32
  %z = or i32 %narrow, 0
  switch i32 %k, label %other [ i32 1, label %done
                                i32 2, label %done ]
other:
  br label %done
done:
  ret i32 %z
}

; REMARK: unneeded instructions removed: 2
; CHECK-LABEL: @dead_cycle(
; CHECK-NOT: %k
; CHECK: %i = phi
; CHECK-NOT: %k
; CHECK: ret void
define void @dead_cycle(i32 %n) {
entry:
  br label %loop
loop:
  %k = phi i32 [ 0, %entry ], [ %k.next, %loop ]
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %k.next = add i32 %k, %i
  call void @use(i32 %i)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

; REMARK: branch bypassed on the paths that decide it
; CHECK-LABEL: @short_circuit(
; CHECK-NOT: phi i1
; CHECK: br i1 %b, label %yes, label %no
; CHECK: no:
; CHECK-NEXT: phi i32
define i32 @short_circuit(i1 %a, i1 %b) {
entry:
  br i1 %a, label %second, label %merge
second:
  br label %merge
merge:
  %both = phi i1 [ false, %entry ], [ %b, %second ]
  %stage = phi i32 [ 1, %entry ], [ 2, %second ]
  br i1 %both, label %yes, label %no
yes:
  ret i32 0
no:
  ret i32 %stage
}

; REMARK: loop kept: nothing uses what it computes, but it is not known to end
; CHECK-LABEL: @may_not_end(
; CHECK: br i1 %hit, label %done, label %loop
define void @may_not_end(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %i.next = add i32 %i, 2
  %hit = icmp eq i32 %i, %n
  br i1 %hit, label %done, label %loop
done:
  ret void
}

; CHECK-LABEL: @near_misses(
; CHECK: load volatile
; CHECK: %maybe = phi i32 [ %a, %entry ], [ undef, %side ]
; CHECK: %zero = fadd float %f, 0.0
define float @near_misses(i1 %c, i32 %a, float %f, ptr %p) {
entry:
  %unused = load volatile i32, ptr %p
  br i1 %c, label %join, label %side
side:
  br label %join
join:
  %maybe = phi i32 [ %a, %entry ], [ undef, %side ]
  call void @use(i32 %maybe)
  %zero = fadd float %f, 0.0
  ret float %zero
}

; Which exit is taken is a result, so this loop is not reported as idle.
; REMARK-NOT: loop kept
define i1 @searches(ptr %p, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  %at = getelementptr i1, ptr %p, i32 %i
  %hit = load i1, ptr %at
  br i1 %hit, label %done, label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  %found = phi i1 [ true, %loop ], [ false, %latch ]
  ret i1 %found
}
