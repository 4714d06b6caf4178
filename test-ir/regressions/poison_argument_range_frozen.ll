; The frozen value may be anything for %x = 20, although LLVM's known bits say that it is below 4.
; REQUIRES: llvm22
; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; CHECK: br i1 %ok
declare void @fail() noreturn
define i8 @case1(i8 noundef %x) {
  %m = call i8 @llvm.umin.i8(i8 range(i8 0, 10) %x, i8 3)
  %f = freeze i8 %m
  %ok = icmp ult i8 %f, 4
  br i1 %ok, label %good, label %bad
good:
  ret i8 %f
bad:
  call void @fail()
  unreachable
}
