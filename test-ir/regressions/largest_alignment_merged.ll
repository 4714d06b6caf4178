; An alignment of 2^32 does not fit 32 bits.
; RUN: %opt -passes=tl-cse -S %s | FileCheck %s
; RUN: %opt -passes=tl-pre -S %s | FileCheck %s
; CHECK: phi i32
define i32 @f(ptr %p, i1 %c) {
e: br i1 %c, label %a, label %b
a: store i32 1, ptr %p
 br label %x
b: store i32 2, ptr %p
 br label %x
x: %v = load i32, ptr %p, align 4294967296
 ret i32 %v
}
