; RUN: %opt -passes=tl-cse -S %s | FileCheck %s
; RUN: %opt -passes=tl-cse -pass-remarks=tl- -disable-output %s 2>&1 | FileCheck %s --check-prefix=REMARK
; RUN: %opt -passes='tl-cse<budget=1>' -pass-remarks-missed=tl- -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=BUDGET

declare void @use(...)

; BUDGET: redundancies across joins kept: the search took more than 1 steps
; REMARK: computation removed: every path to it has the value already
; CHECK-LABEL: @both_arms(
; CHECK:       %x = mul i32 %a, %b
; CHECK:       %y = mul nsw i32 %b, %a
; CHECK:     join:
; CHECK-DAG:   [[PRODUCT:%.*]] = phi i32 [ %x, %left ], [ %y, %right ]
; CHECK-DAG:   [[LOADED:%.*]] = phi i32 [ %l, %left ], [ %y, %right ]
; CHECK-NEXT:  call void (...) @use(i32 [[PRODUCT]], i32 [[LOADED]])
define void @both_arms(i1 %c, i32 %a, i32 %b, ptr %p) {
entry:
  br i1 %c, label %left, label %right
left:
  %x = mul nuw i32 %a, %b
  %l = load i32, ptr %p
  br label %join
right:
  %y = mul nsw i32 %b, %a
  store i32 %y, ptr %p
  br label %join
join:
  %z = mul nsw i32 %a, %b
  %m = load i32, ptr %p
  call void (...) @use(i32 %z, i32 %m)
  ret void
}

; CHECK-LABEL: @across_a_loop(
; CHECK:      done:
; CHECK-NEXT:   %q.again = load i32, ptr %q
; CHECK-NEXT:   call void (...) @use(i32 %first, i32 %q.again, i32 %q.first)
define void @across_a_loop(ptr noalias %p, ptr %q, ptr %out, i1 %c) {
entry:
  %first = load i32, ptr %p
  %q.first = load i32, ptr %q
  br label %loop
loop:
  store i32 0, ptr %out
  br i1 %c, label %loop, label %done
done:
  %again = load i32, ptr %p
  %q.again = load i32, ptr %q
  call void (...) @use(i32 %again, i32 %q.again, i32 %q.first)
  ret void
}

; CHECK-LABEL: @one_arm(
; CHECK:      join:
; CHECK-NEXT:   %z = mul i32 %a, %b
define i32 @one_arm(i1 %c, i32 %a, i32 %b) {
entry:
  br i1 %c, label %left, label %join
left:
  %x = mul i32 %a, %b
  br label %join
join:
  %z = mul i32 %a, %b
  ret i32 %z
}

; CHECK-LABEL: @across_a_fence(
; CHECK:      join:
; CHECK-NEXT:   %again = load i32, ptr %p
define i32 @across_a_fence(i1 %c, ptr noalias %p) {
entry:
  %first = load i32, ptr %p
  br i1 %c, label %left, label %join
left:
  fence acquire
  br label %join
join:
  %again = load i32, ptr %p
  ret i32 %again
}
