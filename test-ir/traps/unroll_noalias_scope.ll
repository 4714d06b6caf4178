; Catches copying a loop body without fresh noalias scopes, which stretches a per-iteration promise across iterations (needs -O2 afterwards to show).
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

@fmt = private constant [7 x i8] c"%d %d\0A\00"
declare i32 @printf(ptr, ...)
declare void @llvm.experimental.noalias.scope.decl(metadata)

@u = global i32 1
@v = global i32 20
@w = global i32 300
@x = global i32 4000

; Within one iteration the read and the write never alias; across iterations they may.
define i32 @relay(ptr %r0, ptr %r1, ptr %w0, ptr %w1) noinline {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %rd = phi ptr [ %r0, %entry ], [ %rd.other, %loop ]
  %rd.other = phi ptr [ %r1, %entry ], [ %rd, %loop ]
  %wr = phi ptr [ %w0, %entry ], [ %wr.other, %loop ]
  %wr.other = phi ptr [ %w1, %entry ], [ %wr, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  %val = load i32, ptr %rd, align 4, !alias.scope !2
  %t = mul i32 %s, 3
  %s.next = add i32 %t, %val
  store i32 %s.next, ptr %wr, align 4, !noalias !2
  %i.next = add nuw nsw i32 %i, 1
  %more = icmp ult i32 %i.next, 6
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %s.next
}

define i32 @main() {
  %a1 = call i32 @relay(ptr @u, ptr @v, ptr @w, ptr @x)
  %b1 = call i32 @relay(ptr @u, ptr @v, ptr @v, ptr @u)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a1, i32 %b1)
  ret i32 0
}

!0 = distinct !{!0, !"relay"}
!1 = distinct !{!1, !0, !"one step"}
!2 = !{!1}
