; A location that is only stored to must not start as poison. LLVM's vectorizer tells whether a
; conditional assignment has run by comparing the result with the start, and would lose the store.
; RUN: %opt -passes='tl-licm<no-motion;force>' -S %s | FileCheck %s
; RUN: %refine 'tl-licm<no-motion;force>' %s --changed
; CHECK:     %tl.promoted{{.*}} = phi i16 {{.*}}[ 0, %
; CHECK-NOT: [ poison
define void @case_last(ptr noundef %cell, ptr noundef %data, i16 noundef %value, i64 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %p = getelementptr inbounds i8, ptr %data, i64 %i
  %byte = load i8, ptr %p
  %hit = icmp eq i8 %byte, 0
  br i1 %hit, label %store, label %latch
store:
  store i16 %value, ptr %cell
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}
