; A call in a cleanuppad needs a funclet bundle, or the code generator deletes the clean-up.
; RUN: %opt -passes=tl-licm -S %s | FileCheck %s
; CHECK:     call i32 @pure
; CHECK:     cleanuppad
; CHECK-NOT: @pure
target triple = "x86_64-pc-windows-msvc"
declare i32 @__CxxFrameHandler3(...)
declare void @may_throw()
declare i32 @pure(i32) nounwind willreturn memory(none)
declare void @log(i32)
define void @f() personality ptr @__CxxFrameHandler3 {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %h = call i32 @pure(i32 %i)
  %next = add i32 %i, 1
  invoke void @may_throw() to label %loop unwind label %cleanup
cleanup:
  %pad = cleanuppad within none []
  call void @log(i32 %h) [ "funclet"(token %pad) ]
  cleanupret from %pad unwind to caller
}
