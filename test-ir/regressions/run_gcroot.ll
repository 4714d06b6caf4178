; The operand of llvm.gcroot may not become a phi.
; REQUIRES: llvm22
; RUN: %opt -passes=tl-bce -S %s | FileCheck %s
; CHECK-NOT: phi
declare void @fail(i64) noreturn
define void @case(i64 noundef %len, ptr %p) gc "shadow-stack" {
entry:
  %s = alloca ptr
  %c0 = icmp ult i64 0, %len
  br i1 %c0, label %b1, label %f0
b1:
  %q = getelementptr i8, ptr %s, i64 0
  %c1 = icmp ult i64 1, %len
  br i1 %c1, label %b2, label %f1
b2:
  %c2 = icmp ult i64 2, %len
  br i1 %c2, label %b3, label %f1
b3:
  %c3 = icmp ult i64 3, %len
  br i1 %c3, label %b4, label %f1
b4:
  ret void
f0:
  call void @fail(i64 0)
  unreachable
f1:
  call void @llvm.gcroot(ptr %q, ptr null)
  call void @fail(i64 1)
  unreachable
}
