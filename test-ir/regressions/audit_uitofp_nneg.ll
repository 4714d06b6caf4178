; The product is poison for a negative %w, and the select passes over it.
; REQUIRES: llvm22
; RUN: %opt -passes='tl-strength-reduce<audit>' -S %s -o %t.ll && FileCheck %s < %t.ll
; RUN: clang -w %t.ll -o %t && %t
; CHECK: tightloop audit
target triple = "x86_64-pc-linux-gnu"
define double @f(i32 %n) noinline {
e: br label %l
l: %i = phi i32 [0,%e],[%j,%l]
 %s = phi double [0.0,%e],[%t,%l]
 %w = phi i16 [32760,%e],[%w2,%l]
 %d = uitofp nneg i16 %w to double
 %m = fmul double %d, 5.000000e-01
 %ok = icmp sge i16 %w, 0
 %v = select i1 %ok, double %m, double 0.0
 %t = fadd double %s, %v
 %w2 = add nuw i16 %w, 1
 %j = add i32 %i, 1
 %c = icmp ult i32 %j, %n
 br i1 %c, label %l, label %x
x: ret double %t }
define i32 @main(i32 %argc) { %n = add i32 %argc, 20
 %r = call double @f(i32 %n)
 %b = fcmp olt double %r, 0.0
 %z = zext i1 %b to i32
 ret i32 %z }
