; An alignment of 2^32 does not fit 32 bits.
; RUN: %opt -passes=tl-licm -S %s | FileCheck %s
; CHECK: %tl.promoted = load i32, ptr %p, align 4294967296
define void @prom(ptr %p, i32 %n) {
e: br label %h
h: %i = phi i32 [0,%e],[%j,%h]
 %v = load i32, ptr %p, align 4294967296
 %w = add i32 %v, %i
 store i32 %w, ptr %p, align 4294967296
 %j = add i32 %i, 1
 %c = icmp ult i32 %j, %n
 br i1 %c, label %h, label %x
x: ret void
}
