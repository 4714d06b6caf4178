; A call that reads an int must not pass the float store that changes the memory's type.
; REQUIRES: llvm22
; RUN: %opt -passes=tl-licm -S %s | FileCheck %s
; CHECK: call {{.*}}@llvm.masked.load
; CHECK: store float
define <2 x i32> @f(ptr %p, ptr %q, i64 %n, <2 x i1> %m) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %a = getelementptr <2 x i32>, ptr %p, i64 %i
  %b = getelementptr <2 x i32>, ptr %q, i64 %i
  %v = call <2 x i32> @llvm.masked.load.v2i32.p0(ptr align 4 %a, <2 x i1> %m, <2 x i32> zeroinitializer), !tbaa !3
  store float 1.0, ptr %b, !tbaa !5
  %next = add i64 %i, 1
  %more = icmp slt i64 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret <2 x i32> %v
}
@fmt = private constant [4 x i8] c"%d\0A\00"
declare i32 @printf(ptr, ...)
define i32 @main() {
  %p = alloca <2 x i32>
  store <2 x i32> splat (i32 7), ptr %p
  %v = call <2 x i32> @f(ptr %p, ptr %p, i64 1, <2 x i1> splat (i1 true))
  %r = extractelement <2 x i32> %v, i32 0
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %r)
  ret i32 0
}
!0 = !{!"Simple C/C++ TBAA"}
!1 = !{!"omnipotent char", !0, i64 0}
!2 = !{!"int", !1, i64 0}
!3 = !{!2, !2, i64 0}
!4 = !{!"float", !1, i64 0}
!5 = !{!4, !4, i64 0}
