; The bytes of the popped %old belong to %new, so nothing is written back unless the loop stored.
; REQUIRES: llvm22
; RUN: %opt -passes='tl-licm' -S %s -o %t.ll && clang -w %t.ll -o %t
; RUN: %t | FileCheck %s
; CHECK: {{^}}42{{$}}
@fmt = private constant [4 x i8] c"%d\0A\00"
declare i32 @printf(ptr, ...)
define void @set(ptr captures(none) %p) noinline { store i32 1, ptr %p
 ret void }
define i32 @get(ptr captures(none) %p) noinline { %v = load i32, ptr %p
 ret i32 %v }
define i32 @f(i1 %c, i32 %n) noinline {
entry:
  %none = icmp eq i32 %n, 0
  br i1 %none, label %nothing, label %scope
nothing:
  ret i32 0
scope:
  %sp = call ptr @llvm.stacksave()
  %old = alloca i32, align 16
  call void @set(ptr %old)
  call void @llvm.stackrestore(ptr %sp)
  %new = alloca i32, align 16
  br label %loop
loop:
  %i = phi i32 [ 0, %scope ], [ %next, %latch ]
  br i1 %c, label %dormant, label %latch
dormant:
  %x = load i32, ptr %old
  %y = add i32 %x, 1
  store i32 %y, ptr %old
  br label %latch
latch:
  store volatile i32 42, ptr %new
  %next = add i32 %i, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  %r = call i32 @get(ptr %new)
  ret i32 %r
}
define i32 @main() {
  %r = call i32 @f(i1 false, i32 3)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %r)
  ret i32 0
}
