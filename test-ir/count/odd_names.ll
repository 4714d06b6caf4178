; Any name makes a valid line, and the module's own functions may have the C library's names.
; RUN: %opt -passes='function(tl-bce<count>),globalopt,function(tl-unroll<count;factor=4>)' %s -o %t.bc && clang -w %t.bc -o %t
; RUN: rm -f %t.counts && env TIGHTLOOP_COUNTS=%t.counts %t
; RUN: python3 %S/Inputs/sum.py %t.counts | FileCheck %s
; CHECK: loop %s%n"\{{.*}} entries=1 iterations=7.

define internal i32 @fopen(i32 %x) noinline {
  ret i32 %x
}

define i32 @"%s%n\22\5C\09"(i32 %n) noinline {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  %result = call i32 @fopen(i32 0)
  ret i32 %result
}

define i32 @main() {
  %result = call i32 @"%s%n\22\5C\09"(i32 7)
  ret i32 %result
}
