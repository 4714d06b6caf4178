; Catches cloning a noduplicate call, a convergence loop heart, or a token that is used after the loop.
; Needs LLVM 19.
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

@fmt = private constant [7 x i8] c"%d %d\0A\00"
declare i32 @printf(ptr, ...)

@site = global ptr null
@moves = global i32 0

; Counts how often it is reached from a different call site than last time.
define void @mark() noinline {
  %ra = call ptr @llvm.returnaddress(i32 0)
  %old = load volatile ptr, ptr @site
  store volatile ptr %ra, ptr @site
  %new = icmp ne ptr %ra, %old
  %one = zext i1 %new to i32
  %m = load volatile i32, ptr @moves
  %m1 = add i32 %m, %one
  store volatile i32 %m1, ptr @moves
  ret void
}

define i32 @single_site(i32 %n) noinline {
entry:
  store volatile ptr null, ptr @site
  store volatile i32 0, ptr @moves
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @mark() noduplicate
  %i.next = add nuw i32 %i, 1
  %more = icmp ult i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %m = load volatile i32, ptr @moves
  ret i32 %m
}

; x86 cannot lower convergence tokens, so these two bodies are never emitted or run:
; they are there for the pass to see, and a wrong clone fails the IR verifier.
declare void @together() convergent

define available_externally void @heart(i32 %n) convergent noinline {
entry:
  %outer = call token @llvm.experimental.convergence.entry()
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %beat = call token @llvm.experimental.convergence.loop() [ "convergencectrl"(token %outer) ]
  call void @together() [ "convergencectrl"(token %beat) ]
  %i.next = add nuw i32 %i, 1
  %more = icmp ult i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

define available_externally void @escapes(i32 %n) convergent noinline {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %tok = call token @llvm.experimental.convergence.anchor()
  %i.next = add nuw i32 %i, 1
  %more = icmp ult i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  call void @together() [ "convergencectrl"(token %tok) ]
  ret void
}

define i32 @main() {
  %a1 = call i32 @single_site(i32 1)
  %b1 = call i32 @single_site(i32 13)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a1, i32 %b1)
  ret i32 0
}
