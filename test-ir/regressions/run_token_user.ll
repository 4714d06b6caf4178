; Only one call may take the token, so the chain that holds it is not copied.
; REQUIRES: llvm22
; RUN: %opt -passes=tl-bce -S %s | FileCheck %s
; CHECK:     call void @g(
; CHECK-NOT: call void @g(
declare void @g(ptr preallocated(i32))
declare void @fail(i64) noreturn
define void @case(i64 noundef %len, ptr %p)  {
entry:
  %t = call token @llvm.call.preallocated.setup(i32 1)
  %a = call ptr @llvm.call.preallocated.arg(token %t, i32 0) preallocated(i32)
  %c0 = icmp ult i64 0, %len
  br i1 %c0, label %b1, label %f0
b1:
  call void @g(ptr preallocated(i32) %a) ["preallocated"(token %t)]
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
  call void @fail(i64 1)
  unreachable
}
