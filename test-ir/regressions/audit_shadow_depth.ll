; The broken nsw is too far from %far to be seen, and two steps from %near.
; RUN: %opt -passes='tl-strength-reduce<audit>' -S %s -o %t.ll && FileCheck %s < %t.ll
; RUN: clang -w %t.ll -o %t && %t
; CHECK: tightloop audit
define void @f(ptr %out, i32 %a, i32 %b, i64 %n, i1 %use) noinline {
entry:
  %x = add nsw i32 %a, %b
  %c0 = sext i32 %x to i64
  %c1 = xor i64 %c0, 1
  %c2 = xor i64 %c1, 2
  %c3 = xor i64 %c2, 3
  %c4 = xor i64 %c3, 4
  %c5 = xor i64 %c4, 5
  %c6 = xor i64 %c5, 6
  %c7 = xor i64 %c6, 7
  %c8 = xor i64 %c7, 8
  %c9 = xor i64 %c8, 9
  %c10 = xor i64 %c9, 10
  %c11 = xor i64 %c10, 11
  %c12 = xor i64 %c11, 12
  %c13 = xor i64 %c12, 13
  %c14 = xor i64 %c13, 14
  %c15 = xor i64 %c14, 15
  %c16 = xor i64 %c15, 16
  %c17 = xor i64 %c16, 17
  %c18 = xor i64 %c17, 18
  %c19 = xor i64 %c18, 19
  %c20 = xor i64 %c19, 20
  %c21 = xor i64 %c20, 21
  %c22 = xor i64 %c21, 22
  %c23 = xor i64 %c22, 23
  %c24 = xor i64 %c23, 24
  %c25 = xor i64 %c24, 25
  %c26 = xor i64 %c25, 26
  %c27 = xor i64 %c26, 27
  %c28 = xor i64 %c27, 28
  %c29 = xor i64 %c28, 29
  %c30 = xor i64 %c29, 30
  %c31 = xor i64 %c30, 31
  %c32 = xor i64 %c31, 32
  %c33 = xor i64 %c32, 33
  %c34 = xor i64 %c33, 34
  %c35 = xor i64 %c34, 35
  %c36 = xor i64 %c35, 36
  %c37 = xor i64 %c36, 37
  %c38 = xor i64 %c37, 38
  %c39 = xor i64 %c38, 39
  %c40 = xor i64 %c39, 40
  %c41 = xor i64 %c40, 41
  %c42 = xor i64 %c41, 42
  %c43 = xor i64 %c42, 43
  %c44 = xor i64 %c43, 44
  %c45 = xor i64 %c44, 45
  %c46 = xor i64 %c45, 46
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %far = mul i64 %c46, %i
  %near = mul i64 %c0, %i
  %r = select i1 %use, i64 %far, i64 0
  %s = select i1 %use, i64 %near, i64 0
  store volatile i64 %r, ptr %out
  store volatile i64 %s, ptr %out
  %next = add nsw i64 %i, 1
  %more = icmp slt i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
define i32 @main() {
  %o = alloca i64
  call void @f(ptr %o, i32 2147483647, i32 5, i64 4, i1 false)
  ret i32 0
}
