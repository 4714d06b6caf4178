; The bytes of a slot whose life has ended may be another's, so it is written back only if the loop
; stored to it.
; REQUIRES: llvm22
; RUN: %opt -passes='tl-licm<no-version>' -S %s | FileCheck %s
; CHECK:      br i1 %tl.stored{{.*}}, label %tl.write
; CHECK:      tl.write:
; CHECK-NEXT:   store i32 {{.*}}, ptr %dead
define void @bump(ptr %p) noinline nounwind willreturn nosync memory(argmem: readwrite) {
  %v = load i32, ptr %p
  %w = add i32 %v, 1
  store i32 %w, ptr %p
  ret void
}
define i32 @f(i1 %c, i32 %n) noinline {
entry:
  %dead = alloca [8 x i32], align 4
  %live = alloca [8 x i32], align 4
  call void @llvm.lifetime.start.p0(ptr %dead)
  store i32 0, ptr %dead
  call void @bump(ptr captures(none) %dead)
  br label %end
end:
  call void @llvm.lifetime.end.p0(ptr %dead)
  call void @llvm.lifetime.start.p0(ptr %dead)
  store i32 1, ptr %dead
  call void @bump(ptr captures(none) %dead)
  call void @llvm.lifetime.end.p0(ptr %dead)
  br label %go
go:
  br label %pre
pre:
  call void @llvm.lifetime.start.p0(ptr %live)
  store i32 0, ptr %live
  br label %loop
loop:
  %i = phi i32 [ 0, %pre ], [ %next, %latch ]
  call void @bump(ptr %live)
  br i1 %c, label %rare, label %latch
rare:
  %v = load i32, ptr %dead
  %w = add i32 %v, 1
  store i32 %w, ptr %dead
  br label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  call void @bump(ptr %live)
  %r = load volatile i32, ptr %live
  call void @llvm.lifetime.end.p0(ptr %live)
  ret i32 %r
}
define i32 @main() {
  %r = call i32 @f(i1 false, i32 5)
  ret i32 %r
}
