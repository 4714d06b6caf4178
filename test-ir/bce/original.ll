; What becomes of the original loop, and of the guard's own arithmetic.
; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; RUN: %opt -passes='tl-bce<force>,tl-strength-reduce<force;no-linear>' %remarks %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=DIVISION
; RUN: %refine 'tl-bce<force>' %s --changed
; DIVISION:     loop versioned
; DIVISION-NOT: division
declare void @fail(i64) noreturn

; A false guard means a failure, so the original is not worth optimising. What only it needs is
; computed behind the guard.
; CHECK-LABEL: @case_exact(
; CHECK:       tl.checked:
; CHECK-NEXT:  %limit = lshr
; CHECK:       label %loop, label %{{.*}}, !llvm.loop [[EXACT:![0-9]+]]
define void @case_exact(i64 noundef %length) {
entry:
  %limit = lshr i64 %length, 2
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %inside = icmp ult i64 %i, %limit
  br i1 %inside, label %body, label %bad
body:
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, 50
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i64 %i)
  unreachable
done:
  ret void
}

; The index may wrap on purpose, and the guard is then false for nothing.
; CHECK-LABEL: @case_inexact(
; CHECK:       tl.checked:
; CHECK:       label %loop, label %{{.*}}, !llvm.loop [[INEXACT:![0-9]+]]
define void @case_inexact(i64 noundef %length, i64 noundef %a, i64 noundef %b) {
entry:
  %from = add i64 %a, %b
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %index = add i64 %from, %i
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %body, label %bad
body:
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, 50
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i64 %i)
  unreachable
done:
  ret void
}

; Each row's guard divides by the invariant step.
define void @case_rows(ptr %ends, i64 noundef %length, i32 noundef %stride) {
entry:
  %step = zext i32 %stride to i64
  br label %row
row:
  %y = phi i64 [ 0, %entry ], [ %y1, %end ]
  %p = getelementptr i64, ptr %ends, i64 %y
  %n = load i64, ptr %p
  br label %loop
loop:
  %i = phi i64 [ 0, %row ], [ %next, %body ]
  %index = add nuw i64 %i, 2
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %body, label %bad
body:
  %next = add nuw i64 %i, %step
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %end
end:
  %y1 = add nuw i64 %y, 1
  %again = icmp ult i64 %y1, 9
  br i1 %again, label %row, label %done
bad:
  call void @fail(i64 %i)
  unreachable
done:
  ret void
}

; CHECK-DAG: [[EXACT]] = distinct !{[[EXACT]], [[VERSIONED:![0-9]+]], [[FALLBACK:![0-9]+]], !{{[0-9]+}}, [[OFF:![0-9]+]]}
; CHECK-DAG: [[OFF]] = !{!"llvm.loop.disable_nonforced"}
; CHECK-DAG: [[INEXACT]] = distinct !{[[INEXACT]], [[VERSIONED]], [[FALLBACK]]}
