; The function that a trampoline calls may not become a phi.
; REQUIRES: llvm22
; RUN: %opt -passes=tl-bce -S %s | FileCheck %s
; CHECK-NOT: phi
declare void @fail() noreturn
declare void @g(ptr nest)
define void @f(i64 %len, ptr %t) {
e:
  %a = icmp ugt i64 %len, 0
  br i1 %a, label %b1, label %bad
b1:
  %fn = bitcast ptr @g to ptr
  %b = icmp ugt i64 %len, 1
  br i1 %b, label %b2, label %bad
b2:
  %c = icmp ugt i64 %len, 2
  br i1 %c, label %b3, label %bad2
b3:
  %d = icmp ugt i64 %len, 3
  br i1 %d, label %ok, label %bad2
ok:
  ret void
bad:
  call void @fail()
  unreachable
bad2:
  call void @llvm.init.trampoline(ptr %t, ptr %fn, ptr null)
  call void @fail()
  unreachable
}
