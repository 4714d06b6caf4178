; A test of an address that has wrapped is poison, and may differ from what replaces it.
; RUN: %opt -passes='tl-bce<force;audit>' -S %s -o %t.ll && FileCheck %s < %t.ll
; RUN: clang -w %t.ll -o %t && %t
; CHECK: tightloop audit
@sink = global i8 0
define void @f(ptr noundef %p, ptr noundef %mid, i64 noundef %n, i1 noundef %use) noinline {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %m = sub nsw i64 0, %i
  %q = getelementptr inbounds i8, ptr %p, i64 %m
  %t = icmp ult ptr %q, %p
  %v = select i1 %t, i8 1, i8 2
  %w = select i1 %use, i8 %v, i8 0
  store volatile i8 %w, ptr @sink
  %next = add nuw nsw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
define i32 @main() {
  call void @f(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 2 to ptr), i64 10, i1 false)
  ret i32 0
}
