; A landing pad that makes a token belongs to one invoke, so the loop cannot be copied.
; REQUIRES: llvm22
; RUN: %opt -passes='tl-bce,tl-unroll<force>' %remarks %s 2>&1 | FileCheck %s
; CHECK: cannot be copied
; CHECK: must not be copied
declare void @fail() noreturn nounwind
declare void @work()
declare i32 @pers(...)
define ptr addrspace(1) @f(ptr addrspace(1) %o, i64 %n, i64 %len) gc "statepoint-example" personality ptr @pers {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %body, label %failed
body:
  %t = invoke token (i64, i32, ptr, i32, i32, ...) @llvm.experimental.gc.statepoint.p0(i64 0, i32 0, ptr elementtype(void ()) @work, i32 0, i32 0, i32 0, i32 0) [ "gc-live"(ptr addrspace(1) %o) ] to label %latch unwind label %pad
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %exit
pad:
  %lp = landingpad token cleanup
  %r = call ptr addrspace(1) @llvm.experimental.gc.relocate.p1(token %lp, i32 0, i32 0)
  ret ptr addrspace(1) %r
exit:
  ret ptr addrspace(1) null
failed:
  call void @fail()
  unreachable
}
