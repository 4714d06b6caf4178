; RUN: %opt -passes=tl-unroll -S %s | FileCheck %s
; RUN: %opt -passes=tl-unroll,tl-unroll -S %s | FileCheck %s
; RUN: %opt -passes=tl-unroll -pass-remarks=tl- -pass-remarks-missed=tl- -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=REMARK
; RUN: %opt -passes='tl-unroll<factor=3>' -S %s | FileCheck %s --check-prefix=THREE
target triple = "x86_64-unknown-linux-gnu"

declare void @use(i32)
declare void @only_once() noduplicate

; REMARK: loop unrolled fully: 3 iterations
; CHECK-LABEL: @full(
; CHECK-NEXT: entry:
; CHECK-NEXT:   call void @use(i32 0)
; CHECK-NEXT:   call void @use(i32 5)
; CHECK-NEXT:   call void @use(i32 10)
; CHECK-NEXT:   ret i32 15
define i32 @full() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @use(i32 %i)
  %next = add nsw i32 %i, 5
  %more = icmp slt i32 %next, 12
  br i1 %more, label %loop, label %done
done:
  ret i32 %next
}

; REMARK: loop unrolled by 8, with a guard and a remainder loop
; CHECK-LABEL: @counter(
; CHECK:      br i1 %enough, label %tl.fast, label %tl.checked
; CHECK:      loop.1:
; CHECK:        store volatile i32 %i.1
; CHECK-NEXT:   add nsw i32 %i.1, 1
; CHECK-NEXT:   store volatile
; CHECK-NEXT:   add nsw i32 %i.1, 2
; CHECK-NEXT:   store volatile
; CHECK-NEXT:   add nsw i32 %i.1, 3
; CHECK-NEXT:   store volatile
; CHECK:        add nsw i32 %i.1, 8
; CHECK:        br i1 {{.*}}, label %loop.1, !prof [[MAIN:![0-9]+]], !llvm.loop
; CHECK:      loop:
; CHECK:        store volatile i32 %i,
; CHECK-NOT:    store
; THREE-LABEL: @counter(
; THREE:       add nsw i32 %i.1, 3
; THREE-NOT:   add nsw i32 %i.1, 4
define void @counter(ptr %p, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  store volatile i32 %i, ptr %p
  %next = add nsw i32 %i, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %done, !prof !10
done:
  ret void
}

; Every copy keeps the side exit, and the pointer takes one step of 32.
; REMARK: loop unrolled by 8, with a guard and a remainder loop
; CHECK-LABEL: @pointer(
; CHECK:      loop.1:
; CHECK-COUNT-8: br i1 %hit
; CHECK:        getelementptr i8, ptr %p.1, i64 32
define i1 @pointer(ptr %start, ptr %end) {
entry:
  br label %loop
loop:
  %p = phi ptr [ %start, %entry ], [ %next, %latch ]
  %x = load i32, ptr %p
  %hit = icmp eq i32 %x, 0
  br i1 %hit, label %done, label %latch
latch:
  %next = getelementptr i32, ptr %p, i64 1
  %more = icmp ne ptr %next, %end
  br i1 %more, label %loop, label %done
done:
  ret i1 %hit
}

; REMARK: loop unrolled by 8, which divides its trip count
; CHECK-LABEL: @even(
; CHECK-NOT: enough
; CHECK-COUNT-8: store volatile
; CHECK-NOT: store
define void @even(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  store volatile i32 %i, ptr %p
  %next = add nsw i32 %i, 1
  %more = icmp slt i32 %next, 1000
  br i1 %more, label %loop, label %done
done:
  ret void
}

; REMARK: loop not unrolled: its trip count is not known on entry
; CHECK-LABEL: @chase(
; CHECK-NOT: loop.1
; THREE-LABEL: @chase(
; THREE-COUNT-3: br i1 %more
define void @chase(ptr %start) {
entry:
  br label %loop
loop:
  %p = phi ptr [ %start, %entry ], [ %next, %loop ]
  %next = load ptr, ptr %p
  %more = icmp ne ptr %next, null
  br i1 %more, label %loop, label %done
done:
  ret void
}

; REMARK: loop not unrolled: it calls a function
; CHECK-LABEL: @calls(
; CHECK-NOT: loop.1
define void @calls(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @use(i32 %i)
  %next = add nsw i32 %i, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

; REMARK: loop not unrolled: it holds code that must not be copied
; THREE-LABEL: @pinned(
; THREE-NOT: loop.1
define void @pinned(i1 %more) {
entry:
  br label %loop
loop:
  call void @only_once()
  br i1 %more, label %loop, label %done
done:
  ret void
}

; REMARK: loop not unrolled: the function is optimised for size
; THREE-LABEL: @small(
; THREE-NOT: loop.1
; THREE: ret void
define void @small(i1 %more) minsize {
entry:
  br label %loop
loop:
  br i1 %more, label %loop, label %done
done:
  ret void
}

; CHECK: [[MAIN]] = !{!"branch_weights", i32 1, i32 11}
!10 = !{!"branch_weights", i32 99, i32 1}
