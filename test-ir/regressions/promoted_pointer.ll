; %narrow.p is poison for k = 715827883, and no store uses it if c is false.
; RUN: %opt -passes=tl-licm -S %s | FileCheck %s
; CHECK:      done:
; CHECK-NEXT:   store i8 {{.*}}, ptr %wide.p
define void @f(ptr %a, i32 %k, i1 %c, i64 %n) {
entry:
  %narrow = mul nsw i32 %k, 3
  %narrow.x = sext i32 %narrow to i64
  %narrow.p = getelementptr inbounds i8, ptr %a, i64 %narrow.x
  %k.x = sext i32 %k to i64
  %wide = mul nsw i64 %k.x, 3
  %wide.p = getelementptr inbounds i8, ptr %a, i64 %wide
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %then, label %latch
then:
  store i8 1, ptr %narrow.p
  br label %latch
latch:
  store i8 2, ptr %wide.p
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}
