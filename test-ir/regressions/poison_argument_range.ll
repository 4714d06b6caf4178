; %j is poison once it passes the range on its step's argument, so no test may move to it.
; REQUIRES: llvm22
; RUN: %opt -passes=tl-lftr -S %s | FileCheck %s
; CHECK-NOT: tl.test
define i8 @case_test(i8 noundef %n, i1 noundef %c, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %j = phi i8 [ 0, %entry ], [ %jn, %loop ]
  store i8 1, ptr %p
  %sum = call { i8, i1 } @llvm.uadd.with.overflow.i8(i8 range(i8 0, 10) %j, i8 3)
  %jn = extractvalue { i8, i1 } %sum, 0
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %done
done:
  %r = select i1 %c, i8 %jn, i8 0
  ret i8 %r
}
define i8 @case_merge(i8 noundef %n, i1 noundef %c, ptr %p) {
entry:
  br label %loop
loop:
  %j = phi i8 [ 0, %entry ], [ %jn, %loop ]
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  store i8 %i, ptr %p
  %sum = call { i8, i1 } @llvm.uadd.with.overflow.i8(i8 range(i8 0, 10) %j, i8 1)
  %jn = extractvalue { i8, i1 } %sum, 0
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %done
done:
  %r = select i1 %c, i8 %jn, i8 0
  ret i8 %r
}
