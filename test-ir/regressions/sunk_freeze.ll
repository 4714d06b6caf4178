; One freeze is one value, however many phis of an exit use it.
; RUN: %opt -passes=tl-licm -S %s | FileCheck %s
; CHECK:     done:
; CHECK:       [[X:%.*]] = freeze
; CHECK-NOT:   freeze
; CHECK:       sub i32 [[X]], [[X]]
define i32 @f(ptr %p, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %at = getelementptr i32, ptr %p, i64 %i
  %v = load i32, ptr %at
  %x = freeze i32 %v
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
done:
  %a = phi i32 [ %x, %loop ]
  %b = phi i32 [ %x, %loop ]
  %zero = sub i32 %a, %b
  ret i32 %zero
}
