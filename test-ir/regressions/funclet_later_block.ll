; The exit is inside a funclet, although it does not start with the pad.
; RUN: %opt -passes=tl-licm %remarks %s 2>&1 | FileCheck %s --allow-empty
; CHECK-NOT: sunk
target triple = "x86_64-pc-windows-msvc"
declare i32 @pure(i32) nounwind willreturn memory(none)
declare void @work(i32)
declare void @use(i32) nounwind
declare i1 @give_up() nounwind
declare i32 @__CxxFrameHandler3(...)
define void @f(i32 %n) personality ptr @__CxxFrameHandler3 {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  %v = call i32 @pure(i32 %i)
  invoke void @work(i32 %i) to label %latch unwind label %dispatch
dispatch:
  %cs = catchswitch within none [label %handler] unwind to caller
handler:
  %pad = catchpad within %cs [ptr null, i32 64, ptr null]
  %stop = call i1 @give_up() [ "funclet"(token %pad) ]
  br i1 %stop, label %report, label %retry
retry:
  catchret from %pad to label %latch
report:
  call void @use(i32 %v) [ "funclet"(token %pad) ]
  catchret from %pad to label %done
latch:
  %next = add i32 %i, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}
