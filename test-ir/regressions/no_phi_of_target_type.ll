; LCSSA form would need a phi of a type that allows none.
; REQUIRES: llvm22
; RUN: %opt -passes='tl-lftr' %remarks %s 2>&1 | FileCheck %s
; CHECK: no phi may hold
define void @f(ptr %p, ptr %q, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %b16 ]
  %a = getelementptr ptr, ptr %p, i32 %i
  %x = load target("dx.RawBuffer", i32, 1, 0), ptr %a
  br label %b0
b0:
  %c0 = load volatile i1, ptr %q
  br i1 %c0, label %e0, label %b1
e0:
  store target("dx.RawBuffer", i32, 1, 0) %x, ptr %q
  ret void
b1:
  %c1 = load volatile i1, ptr %q
  br i1 %c1, label %e1, label %b2
e1:
  ret void
b2:
  %c2 = load volatile i1, ptr %q
  br i1 %c2, label %e2, label %b3
e2:
  ret void
b3:
  %c3 = load volatile i1, ptr %q
  br i1 %c3, label %e3, label %b4
e3:
  ret void
b4:
  %c4 = load volatile i1, ptr %q
  br i1 %c4, label %e4, label %b5
e4:
  ret void
b5:
  %c5 = load volatile i1, ptr %q
  br i1 %c5, label %e5, label %b6
e5:
  ret void
b6:
  %c6 = load volatile i1, ptr %q
  br i1 %c6, label %e6, label %b7
e6:
  ret void
b7:
  %c7 = load volatile i1, ptr %q
  br i1 %c7, label %e7, label %b8
e7:
  ret void
b8:
  %c8 = load volatile i1, ptr %q
  br i1 %c8, label %e8, label %b9
e8:
  ret void
b9:
  %c9 = load volatile i1, ptr %q
  br i1 %c9, label %e9, label %b10
e9:
  ret void
b10:
  %c10 = load volatile i1, ptr %q
  br i1 %c10, label %e10, label %b11
e10:
  ret void
b11:
  %c11 = load volatile i1, ptr %q
  br i1 %c11, label %e11, label %b12
e11:
  ret void
b12:
  %c12 = load volatile i1, ptr %q
  br i1 %c12, label %e12, label %b13
e12:
  ret void
b13:
  %c13 = load volatile i1, ptr %q
  br i1 %c13, label %e13, label %b14
e13:
  ret void
b14:
  %c14 = load volatile i1, ptr %q
  br i1 %c14, label %e14, label %b15
e14:
  ret void
b15:
  %c15 = load volatile i1, ptr %q
  br i1 %c15, label %e15, label %b16
e15:
  ret void
b16:
  %next = add i32 %i, 1
  br label %loop
}
