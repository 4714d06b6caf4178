; The product is poison by the flag of `abs`, and LLVM folds it to that after the audit is made.
; RUN: %opt -passes='tl-strength-reduce<audit>' -S %s -o %t.ll && clang -w -O2 %t.ll -o %t && %t
; RUN: clang -w %t.ll -o %t && %t
define internal i32 @f(i32 noundef %x, float noundef %y, i32 noundef %n, i1 noundef %use) {
entry:
  %z = call i32 @llvm.abs.i32(i32 %x, i1 true)
  br label %loop
loop:
  %i = phi i32 [0,%entry],[%next,%loop]
  %s = phi i32 [0,%entry],[%s1,%loop]
  %m = mul i32 %i, %z
  %v = select i1 %use, i32 %m, i32 0
  %s1 = add i32 %s, %v
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret i32 %s1
}
define i32 @main() {
  %r = call i32 @f(i32 -2147483648, float 0x4400000000000000, i32 100, i1 false)
  ret i32 %r
}
declare i32 @llvm.abs.i32(i32, i1)
