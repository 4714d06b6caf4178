; Loops %a and %b share the reciprocal of %d, and reducing %t leaves it unused in %b.
; RUN: %opt -passes='tl-strength-reduce' -S %s -o %t.ll
; RUN: clang -w %t.ll -o %t && %t | FileCheck %s
; CHECK: 96
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"
@fmt = private constant [4 x i8] c"%d\0A\00"
@sink = global i32 0
declare i32 @printf(ptr, ...)
define i32 @f(i32 noundef %x, i32 noundef %d, i32 noundef %n) noinline {
entry:
  br label %outer
outer:
  %o = phi i32 [ 0, %entry ], [ %o1, %next ]
  %s0 = phi i32 [ 0, %entry ], [ %s1, %next ]
  br label %a
a:
  %i = phi i32 [ 0, %outer ], [ %i1, %a ]
  %s = phi i32 [ %s0, %outer ], [ %s1, %a ]
  %v = xor i32 %i, 77
  %p = udiv i32 %v, %d
  %s1 = add i32 %s, %p
  %i1 = add nuw i32 %i, 1
  %ca = icmp ult i32 %i1, %n
  br i1 %ca, label %a, label %b
b:
  %j = phi i32 [ 0, %a ], [ %j1, %b ]
  %q = udiv i32 %x, %d
  %jq = add i32 %j, %q
  %back = sub i32 %jq, %q
  %t = mul i32 %back, %x
  store volatile i32 %t, ptr @sink
  %j1 = add nuw i32 %j, 1
  %cb = icmp ult i32 %j1, %n
  br i1 %cb, label %b, label %next
next:
  %o1 = add nuw i32 %o, 1
  %co = icmp ult i32 %o1, %n
  br i1 %co, label %outer, label %out
out:
  ret i32 %s1
}
define i32 @main() {
  %r = call i32 @f(i32 100, i32 7, i32 3)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %r)
  ret i32 0
}
