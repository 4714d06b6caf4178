; The second check would limit %x to values that it cannot have. That must not widen its interval.
; REQUIRES: llvm22
; RUN: %opt -passes=tl-bce %remarks %s 2>&1 | FileCheck %s
; CHECK: check kept
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "wasm64"
declare void @fail() noreturn nounwind
define void @case_limit(i64 noundef range(i64 1099511627776, 1099511627780) %x, i32 noundef %y32, i64 noundef %z, i64 noundef %len, i8 noundef %n8) {
entry:
  %n = zext i8 %n8 to i64
  %y = zext i32 %y32 to i64
  %amt = sub nuw i64 %x, 1099511627776
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %s1 = shl nuw i64 %y, %amt
  %s2 = shl nuw i64 %s1, %amt
  %a = add nuw i64 %s2, %i
  %ok = icmp ult i64 %a, %len
  br i1 %ok, label %second, label %failed
second:
  %m = mul nuw i64 %x, %z
  %b = add nuw i64 %m, %i
  %ok2 = icmp ult i64 %b, %len
  br i1 %ok2, label %latch, label %failed
latch:
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}
