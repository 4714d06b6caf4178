; REQUIRES: llvm22
; RUN: %opt -passes=tl-lvn -S %s | FileCheck %s

declare i32 @pure(i32) memory(none) nounwind willreturn nosync
declare i32 @together(i32) memory(none) nounwind willreturn nosync convergent
declare void @use(...)

; CHECK-LABEL: @intersected(
; CHECK-NEXT: %x = call i32 @pure(i32 %a)
; CHECK-NEXT: call void (...) @use(i32 %x, i32 %x)
define void @intersected(i32 %a) {
  %x = call range(i32 0, 4) i32 @pure(i32 %a)
  %y = call i32 @pure(i32 %a)
  call void (...) @use(i32 %x, i32 %y)
  ret void
}

; CHECK-LABEL: @kept_apart(
; CHECK: call void (...) @use(i32 %x, i32 %y, i32 %v, i32 %w)
define void @kept_apart(i32 %a) {
  %x = call i32 @pure(i32 signext %a)
  %y = call i32 @pure(i32 %a)
  %v = call i32 @together(i32 %a)
  %w = call i32 @together(i32 %a)
  call void (...) @use(i32 %x, i32 %y, i32 %v, i32 %w)
  ret void
}
