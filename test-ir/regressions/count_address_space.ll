; This target puts globals in address space 1, and the rows are linked by plain pointers.
; RUN: %opt -passes='tl-bce<count>' -S %s | FileCheck %s
; CHECK: @tl.count.row = internal global
target datalayout = "e-p:64:64-p1:64:64-i64:64-n32:64-S32-A5-G1"
target triple = "amdgcn-amd-amdhsa"
declare void @use(i32)
define void @f(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [0,%entry],[%next,%loop]
  call void @use(i32 %i)
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}
