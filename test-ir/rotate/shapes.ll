; RUN: %opt -passes=tl-rotate -S %s | FileCheck %s
; RUN: %opt -passes=tl-rotate -pass-remarks=tl- -pass-remarks-missed=tl- -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=REMARK
; RUN: %opt -passes='tl-rotate<size=1>' -pass-remarks-missed=tl- -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=SHORT
; RUN: %opt -passes='tl-rotate<size=1;force>' -S %s | FileCheck %s

declare void @use(i32)
declare i1 @only_once() noduplicate

; SHORT: loop not rotated: its exit test is too long
; REMARK: loop rotated
; CHECK-LABEL: @while(
; CHECK:      [[ANY:%.*]] = icmp slt i32 0, %n
; CHECK-NEXT: br i1 [[ANY]], label %body, label %done, !prof [[GUARD:![0-9]+]]
; CHECK:      body:
; CHECK-NEXT:   phi i32
; CHECK:        %more = icmp slt i32 %i.next, %n
; CHECK-NEXT:   br i1 %more, label %body, label %done, !prof [[BOTTOM:![0-9]+]], !llvm.loop
; CHECK:      done:
; CHECK-NEXT:   phi i32 [ %i.next, %body ], [ 0, %entry ]
define i32 @while(i32 %n) {
entry:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ %i.next, %body ]
  %more = icmp slt i32 %i, %n
  br i1 %more, label %body, label %done, !prof !0
body:
  call void @use(i32 %i)
  %i.next = add nsw i32 %i, 1
  br label %head, !llvm.loop !1
done:
  ret i32 %i
}

; Both halves of `i < n && p[i]` go before the loop.
; REMARK: loop rotated
; CHECK-LABEL: @and(
; CHECK:      second.guard:
; CHECK-NEXT:   load i8, ptr %p
; CHECK:      body:
; CHECK:      second:
; CHECK:        br i1 %set, label %body, label %done
define void @and(ptr %p, i32 %n) {
entry:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ %i.next, %body ]
  %more = icmp slt i32 %i, %n
  br i1 %more, label %second, label %done
second:
  %at = getelementptr i8, ptr %p, i32 %i
  %byte = load i8, ptr %at
  %set = icmp ne i8 %byte, 0
  br i1 %set, label %body, label %done
body:
  call void @use(i32 %i)
  %i.next = add nsw i32 %i, 1
  br label %head
done:
  ret void
}

; REMARK: loop not rotated: it already tests at the bottom
; CHECK-LABEL: @do_while(
; CHECK-NOT: guard
define void @do_while(i1 %c) {
entry:
  br label %body
body:
  call void @use(i32 0)
  br i1 %c, label %body, label %done
done:
  ret void
}

; REMARK: loop not rotated: its exit test holds code that must not be copied
; CHECK-LABEL: @pinned(
; CHECK-NOT: guard
define void @pinned() {
entry:
  br label %head
head:
  %more = call i1 @only_once()
  br i1 %more, label %body, label %done
body:
  call void @use(i32 0)
  br label %head
done:
  ret void
}

; REMARK: loop not rotated: the function is optimised for size
; CHECK-LABEL: @small(
; CHECK-NOT: guard
; CHECK: ret void
define void @small(i1 %c) optsize {
entry:
  br label %head
head:
  br i1 %c, label %body, label %done
body:
  call void @use(i32 0)
  br label %head
done:
  ret void
}

; CHECK: [[GUARD]] = !{!"branch_weights", i32 1270, i32 10}
; CHECK: [[BOTTOM]] = !{!"branch_weights", i32 126730, i32 1270}
!0 = !{!"branch_weights", i32 1000, i32 10}
!1 = distinct !{!1}
