; Rotation moves the test's store into the iteration before, which is then not independent.
; REQUIRES: llvm22
; RUN: %opt -passes='function(tl-rotate,loop-vectorize)' -S %s -o %t.ll && clang -w %t.ll -o %t
; RUN: %t | FileCheck %s
; CHECK: {{^}}7{{$}}
target triple = "x86_64-unknown-linux-gnu"
define void @f(ptr %t, ptr %u, ptr %out, i64 %n) noinline {
entry:
  br label %head
head:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %tp = getelementptr inbounds i32, ptr %t, i64 %i
  store i32 7, ptr %tp, !llvm.access.group !1
  %more = icmp slt i64 %i, %n
  br i1 %more, label %body, label %done
body:
  %up = getelementptr inbounds i32, ptr %u, i64 %i
  %v = load i32, ptr %up, !llvm.access.group !1
  %op = getelementptr inbounds i32, ptr %out, i64 %i
  store i32 %v, ptr %op, !llvm.access.group !1
  %next = add nsw i64 %i, 1
  br label %head, !llvm.loop !0
done:
  ret void
}
@t = global [65 x i32] zeroinitializer
@o = global [65 x i32] zeroinitializer
@fmt = private constant [4 x i8] c"%d\0A\00"
declare i32 @printf(ptr, ...)
define i32 @main() {
  call void @f(ptr @t, ptr @t, ptr @o, i64 64)
  %r = load i32, ptr getelementptr (i32, ptr @o, i64 1)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %r)
  ret i32 0
}
!0 = distinct !{!0, !2}
!1 = distinct !{}
!2 = !{!"llvm.loop.parallel_accesses", !1}
