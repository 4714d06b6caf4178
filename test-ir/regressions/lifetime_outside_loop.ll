; A lifetime marker has to name its alloca, and not an LCSSA phi.
; REQUIRES: llvm22
; RUN: %opt -passes=tl-licm -S %s | FileCheck %s
; CHECK:     alloca
; CHECK-NOT: call void @llvm.lifetime
declare i1 @use(ptr)
define void @f() {
entry:
  br label %loop
loop:
  %slot = alloca i32
  call void @llvm.lifetime.start.p0(ptr %slot)
  %more = call i1 @use(ptr %slot)
  br i1 %more, label %loop, label %done
done:
  call void @llvm.lifetime.end.p0(ptr %slot)
  ret void
}
