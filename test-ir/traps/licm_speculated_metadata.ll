; Catches keeping !range, !nonnull, !noundef or noundef on a load or call that is hoisted out of its guard (needs -O2 afterwards to show).
; Needs LLVM 22. Stock clang 19 miscompiles it at -O2, and 16 cannot parse it.
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

@fmt = private constant [7 x i8] c"%d %d\0A\00"
declare i32 @printf(ptr, ...)

@small = global i32 2
@large = global i32 900
@some = global ptr @small
@none = global ptr null

define i32 @ranged(ptr align 4 dereferenceable(4) %p, i32 %from, i32 %n) noinline {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %latch ]
  %go = icmp uge i32 %i, %from
  br i1 %go, label %use, label %latch
use:
  %tag = load i32, ptr %p, align 4, !range !0, !noundef !1
  br label %latch
latch:
  %add = phi i32 [ %tag, %use ], [ 1, %loop ]
  %s.next = add i32 %s, %add
  %i.next = add i32 %i, 1
  %more = icmp ult i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %raw = load i32, ptr %p, align 4
  %big = icmp ugt i32 %raw, 3
  %r = select i1 %big, i32 -1, i32 %s.next
  ret i32 %r
}

define i32 @pointer(ptr align 8 dereferenceable(8) %pp, i32 %from, i32 %n) noinline {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %latch ]
  %go = icmp uge i32 %i, %from
  br i1 %go, label %use, label %latch
use:
  %q = load ptr, ptr %pp, align 8, !nonnull !1, !noundef !1
  %v = load i32, ptr %q, align 4
  br label %latch
latch:
  %add = phi i32 [ %v, %use ], [ 1, %loop ]
  %s.next = add i32 %s, %add
  %i.next = add i32 %i, 1
  %more = icmp ult i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %raw = load ptr, ptr %pp, align 8
  %null = icmp eq ptr %raw, null
  %r = select i1 %null, i32 -1, i32 %s.next
  ret i32 %r
}

define i32 @attribute(i32 %x, i32 %from, i32 %n) noinline {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %latch ]
  %go = icmp uge i32 %i, %from
  br i1 %go, label %use, label %latch
use:
  %m = call noundef range(i32 0, 16) i32 @llvm.bswap.i32(i32 %x)
  br label %latch
latch:
  %add = phi i32 [ %m, %use ], [ 1, %loop ]
  %s.next = add i32 %s, %add
  %i.next = add i32 %i, 1
  %more = icmp ult i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %raw = call i32 @llvm.bswap.i32(i32 %x)
  %big = icmp ugt i32 %raw, 15
  %r = select i1 %big, i32 -1, i32 %s.next
  ret i32 %r
}

; %x is poison exactly when the guarded call never runs.
define i32 @argument(ptr %p, i1 %have, i32 %n) noinline {
entry:
  br i1 %have, label %read, label %ready
read:
  %v = load volatile i32, ptr %p
  br label %ready
ready:
  %x = phi i32 [ %v, %read ], [ poison, %entry ]
  br label %loop
loop:
  %i = phi i32 [ 0, %ready ], [ %i.next, %latch ]
  %s = phi i32 [ 0, %ready ], [ %s.next, %latch ]
  br i1 %have, label %use, label %latch
use:
  %bits = call i32 @llvm.ctpop.i32(i32 noundef %x)
  br label %latch
latch:
  %add = phi i32 [ %bits, %use ], [ 1, %loop ]
  %s.next = add i32 %s, %add
  %i.next = add i32 %i, 1
  %more = icmp ult i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %s.next
}

define i32 @main() {
  %a1 = call i32 @ranged(ptr @small, i32 2, i32 9)
  %b1 = call i32 @ranged(ptr @large, i32 9, i32 9)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a1, i32 %b1)
  %a2 = call i32 @pointer(ptr @some, i32 2, i32 9)
  %b2 = call i32 @pointer(ptr @none, i32 9, i32 9)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a2, i32 %b2)
  %a3 = call i32 @attribute(i32 117440512, i32 2, i32 9)
  %b3 = call i32 @attribute(i32 700, i32 9, i32 9)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a3, i32 %b3)
  %a4 = call i32 @argument(ptr @large, i1 true, i32 9)
  %b4 = call i32 @argument(ptr null, i1 false, i32 9)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a4, i32 %b4)
  ret i32 0
}

!0 = !{i32 0, i32 4}
!1 = !{}
