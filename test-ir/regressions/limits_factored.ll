; Both options limit a maximum, which each can compute only under a limit of its own on %a.
; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s
; CHECK: loop.fast:
target triple = "i686-unknown-linux-gnu"
declare void @fail(i64) noreturn
define void @case_a(i64 noundef %a, i64 noundef %b, i64 noundef %c, i64 noundef %d, i64 noundef %e, i64 noundef %len, i64 noundef %len2) {
entry:
  %n = mul nuw i64 %a, %b
  %ad = mul nuw i64 %a, %d
  %ade = mul nuw i64 %ad, %e
  br label %loop
loop:
  %i = phi i64 [0,%entry],[%next,%latch]
  %p = mul nuw i64 %i, %c
  %q = add nuw i64 %p, %ade
  %x = icmp ult i64 %p, %len
  %y = icmp ult i64 %q, %len2
  %o = or i1 %x, %y
  br i1 %o, label %latch, label %bad
latch:
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i64 %i)
  unreachable
done:
  ret void
}
