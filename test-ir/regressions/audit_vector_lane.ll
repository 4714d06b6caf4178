; LLVM's known range sees through the vector's nsw, which is broken in a value that is not used.
; REQUIRES: llvm22
; RUN: %opt -passes='tl-strength-reduce<audit;force>' -S %s -o %t.ll && clang -w %t.ll -o %t
; RUN: (%t && echo "status 0" || echo "status $?") | FileCheck %s
; CHECK: status 0{{$}}
@g = global i64 0
define void @case_lane(<2 x i8> noundef %v, i1 noundef %c) noinline {
entry:
  %z = and <2 x i8> %v, splat (i8 127)
  %t = add nsw <2 x i8> %z, %z
  %bits = extractelement <2 x i8> %t, i32 0
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %k = add i8 %bits, %i
  %w = zext i8 %k to i64
  %m = mul i64 %w, 3
  br i1 %c, label %use, label %latch
use:
  store volatile i64 %m, ptr @g
  br label %latch
latch:
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, 8
  br i1 %more, label %loop, label %done
done:
  ret void
}
define i32 @main() {
  call void @case_lane(<2 x i8> splat (i8 127), i1 false)
  ret i32 0
}
