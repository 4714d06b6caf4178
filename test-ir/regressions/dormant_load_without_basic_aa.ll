; An alias analysis that finds no load of a location does not show that there is none.
; RUN: %opt -aa-pipeline=tbaa -passes='tl-bce' -S %s -o %t.ll && clang -w %t.ll -o %t
; RUN: (%t && echo "status 0" || echo "status $?") | FileCheck %s
; CHECK: status 0{{$}}
declare void @abort() noreturn nounwind
define void @f(ptr noundef %p, i8 noundef %n, i8 noundef %m) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %t = icmp ugt i8 %i, %m
  br i1 %t, label %body, label %latch
body:
  %len = load i8, ptr %p
  %ok = icmp ult i8 %i, %len
  br i1 %ok, label %latch, label %failed
latch:
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
failed:
  call void @abort()
  unreachable
}
define i32 @main() {
  call void @f(ptr null, i8 5, i8 100)
  ret i32 0
}
