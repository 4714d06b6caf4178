; Arithmetic keeps the flag that its removed check has earned, for the uses behind that check.
; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s --exhaustive --changed
declare void @fail(i4) noreturn
declare void @use(i4) nounwind willreturn
declare { i4, i1 } @llvm.sadd.with.overflow.i4(i4, i4)
declare i4 @llvm.umin.i4(i4, i4)

; CHECK-LABEL: @case_behind(
; CHECK:       loop.fast:
; CHECK:       [[SUM:%.*]] = add nsw i4 %i.fast, %from
; CHECK:       call void @use(i4 [[SUM]])
define i4 @case_behind(i4 noundef %from, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %pair = call { i4, i1 } @llvm.sadd.with.overflow.i4(i4 %i, i4 %from)
  %sum = extractvalue { i4, i1 } %pair, 0
  %over = extractvalue { i4, i1 } %pair, 1
  br i1 %over, label %bad, label %latch
latch:
  call void @use(i4 %sum)
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret i4 0
}

; The sum may overflow in the iterations that skip the check, and one use sees that.
; CHECK-LABEL: @case_skipped(
; CHECK:       loop.fast:
; CHECK:       call void @use(i4 %sum.fast)
define i4 @case_skipped(i4 noundef %from, i4 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i4 [ 0, %entry ], [ %next, %latch ]
  %pair = call { i4, i1 } @llvm.sadd.with.overflow.i4(i4 %i, i4 %from)
  %sum = extractvalue { i4, i1 } %pair, 0
  %over = extractvalue { i4, i1 } %pair, 1
  %least = call noundef i4 @llvm.umin.i4(i4 %sum, i4 3)
  %first = icmp eq i4 %i, 0
  br i1 %first, label %check, label %latch
check:
  br i1 %over, label %bad, label %passed
passed:
  call void @use(i4 %least)
  br label %latch
latch:
  call void @use(i4 %sum)
  %next = add nuw i4 %i, 1
  %more = icmp ult i4 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i4 %i)
  unreachable
done:
  ret i4 0
}
