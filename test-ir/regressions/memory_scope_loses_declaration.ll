; The only declaration of !2 is in a body that full unrolling leaves dead. %copy still names the scope,
; and its own copies must not share it.
; RUN: %opt -passes=tightloop -S %s -o %t.ll && clang -w %t.ll -o %t && %t
; RUN: %opt -passes=tl-unroll,tl-lvn -S %s -o %t.ll && clang -w %t.ll -o %t && %t
target triple = "x86_64-pc-linux-gnu"
declare void @llvm.experimental.noalias.scope.decl(metadata)
define i32 @f(ptr %a, ptr %b, i1 %ready) noinline {
entry:
  %a1 = getelementptr i32, ptr %a, i64 1
  %before = load i32, ptr %a1
  br label %outer
outer:
  %j = phi i64 [ 0, %entry ], [ %j.next, %copy ]
  br label %inner
inner:
  %i = phi i32 [ 0, %outer ], [ %i.next, %try ]
  %more = icmp ult i32 %i, 1
  br i1 %more, label %try, label %gave.up
try:
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  %i.next = add i32 %i, 1
  br i1 %ready, label %copy, label %inner
copy:
  %src = getelementptr i32, ptr %a, i64 %j
  %dst = getelementptr i32, ptr %b, i64 %j
  %v = load i32, ptr %src, !noalias !2
  %w = add i32 %v, 1
  store i32 %w, ptr %dst, !alias.scope !2
  %j.next = add i64 %j, 1
  %again = icmp ult i64 %j.next, 2
  br i1 %again, label %outer, label %done
gave.up:
  ret i32 -1
done:
  %r = add i32 %w, %before
  ret i32 %r
}
@cells = global [3 x i32] [i32 10, i32 0, i32 0]
define i32 @main() {
  %r = call i32 @f(ptr @cells, ptr getelementptr (i32, ptr @cells, i64 1), i1 true)
  %wrong = sub i32 %r, 12
  ret i32 %wrong
}
!0 = distinct !{!0}
!1 = distinct !{!1, !0}
!2 = !{!1}
