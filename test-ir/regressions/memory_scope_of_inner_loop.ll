; The scope covers only the last inner iteration's store. The earlier ones do write @cell.
; RUN: %opt -passes=tl-licm -S %s | FileCheck %s
; CHECK:     read:
; CHECK-NOT: br
; CHECK:     load i32, ptr @cell
declare void @llvm.experimental.noalias.scope.decl(metadata)
@cell = global [3 x i32] zeroinitializer
define i32 @run(ptr %a, ptr %r, i32 %n, i64 %m) noinline {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %read ]
  %sum = phi i32 [ 0, %entry ], [ %sum.next, %read ]
  br label %inner
inner:
  %j = phi i64 [ 0, %outer ], [ %j.next, %inner ]
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  %w = getelementptr i32, ptr %a, i64 %j
  %old = load i32, ptr %w, !alias.scope !2
  %new = add i32 %old, 1
  store i32 %new, ptr %w, !alias.scope !2
  %j.next = add i64 %j, 1
  %last = icmp eq i64 %j, %m
  br i1 %last, label %read, label %inner
read:
  %got = load i32, ptr @cell, !noalias !2
  %sum.next = add i32 %sum, %got
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret i32 %sum.next
}
define i32 @main() {
  %s = call i32 @run(ptr @cell, ptr @cell, i32 3, i64 2)
  ret i32 %s
}
!0 = distinct !{!0}
!1 = distinct !{!1, !0}
!2 = !{!1}
