; Two overlap tests read %n, each in its second option.
; RUN: %opt -passes='tl-licm<force>' -S %s | FileCheck %s
; RUN: %refine 'tl-licm<force>' %s
; CHECK: freeze i64 %n
; CHECK: tl.else
; CHECK: loop.fast:
define void @case_m(ptr noundef %x, ptr noundef %y, ptr noundef %k, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [0,%entry],[%next,%loop]
  %v = load i32, ptr %k
  %p = getelementptr inbounds i32, ptr %x, i64 %i
  store i32 %v, ptr %p
  %q = getelementptr inbounds i32, ptr %y, i64 %i
  store i32 1, ptr %q
  %next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}
