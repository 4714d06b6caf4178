; A lifetime marker could not name the phi of two allocas.
; REQUIRES: llvm22
; RUN: %opt -passes=tl-rotate %remarks %s 2>&1 | FileCheck %s
; CHECK: holds code that must not be copied
declare void @use(ptr)
define void @f(i32 %n) {
entry:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ %next, %body ]
  %slot = alloca i32
  %more = icmp slt i32 %i, %n
  br i1 %more, label %body, label %exit
body:
  call void @llvm.lifetime.start.p0(ptr %slot)
  call void @use(ptr %slot)
  call void @llvm.lifetime.end.p0(ptr %slot)
  %next = add i32 %i, 1
  br label %head
exit:
  ret void
}
