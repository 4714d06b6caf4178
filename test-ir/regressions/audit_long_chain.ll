; The broken nsw is further from the replaced product than an audit's shadows reach.
; RUN: %opt -passes='tl-strength-reduce<audit>' -S %s -o %t.ll && clang -w -O2 %t.ll -o %t && %t
; RUN: clang -w %t.ll -o %t && %t
define i32 @f(i8 noundef %x, i8 noundef %lim) noinline {
entry:
  br label %loop
loop:
  %i = phi i8 [0,%entry],[%n,%loop]
  %s = phi i32 [0,%entry],[%s1,%loop]
  %a = add nsw i8 %i, %x
  %w0 = sext i8 %a to i32
  %w1 = add i32 %w0, 1
  %w2 = add i32 %w1, 1
  %w3 = add i32 %w2, 1
  %w4 = add i32 %w3, 1
  %w5 = add i32 %w4, 1
  %w6 = add i32 %w5, 1
  %w7 = add i32 %w6, 1
  %w8 = add i32 %w7, 1
  %w9 = add i32 %w8, 1
  %w10 = add i32 %w9, 1
  %w11 = add i32 %w10, 1
  %w12 = add i32 %w11, 1
  %w13 = add i32 %w12, 1
  %w14 = add i32 %w13, 1
  %w15 = add i32 %w14, 1
  %w16 = add i32 %w15, 1
  %w17 = add i32 %w16, 1
  %w18 = add i32 %w17, 1
  %w19 = add i32 %w18, 1
  %w20 = add i32 %w19, 1
  %w21 = add i32 %w20, 1
  %w22 = add i32 %w21, 1
  %w23 = add i32 %w22, 1
  %w24 = add i32 %w23, 1
  %w25 = add i32 %w24, 1
  %w26 = add i32 %w25, 1
  %w27 = add i32 %w26, 1
  %w28 = add i32 %w27, 1
  %w29 = add i32 %w28, 1
  %w30 = add i32 %w29, 1
  %w31 = add i32 %w30, 1
  %w32 = add i32 %w31, 1
  %w33 = add i32 %w32, 1
  %w34 = add i32 %w33, 1
  %w35 = add i32 %w34, 1
  %w36 = add i32 %w35, 1
  %w37 = add i32 %w36, 1
  %w38 = add i32 %w37, 1
  %w39 = add i32 %w38, 1
  %w40 = add i32 %w39, 1
  %w41 = add i32 %w40, 1
  %w42 = add i32 %w41, 1
  %w43 = add i32 %w42, 1
  %w44 = add i32 %w43, 1
  %w45 = add i32 %w44, 1
  %w46 = add i32 %w45, 1
  %w47 = add i32 %w46, 1
  %w48 = add i32 %w47, 1
  %w49 = add i32 %w48, 1
  %w50 = add i32 %w49, 1
  %w51 = add i32 %w50, 1
  %w52 = add i32 %w51, 1
  %w53 = add i32 %w52, 1
  %w54 = add i32 %w53, 1
  %w55 = add i32 %w54, 1
  %m = mul i32 %w55, 3
  %c = icmp ult i8 %i, %lim
  %v = select i1 %c, i32 %m, i32 0
  %s1 = add i32 %s, %v
  %n = add nuw nsw i8 %i, 1
  %more = icmp ult i8 %n, 100
  br i1 %more, label %loop, label %done
done:
  ret i32 %s1
}
define i32 @main() {
  %r = call i32 @f(i8 100, i8 10)
  %bad = icmp ne i32 %r, 4785
  %z = zext i1 %bad to i32
  ret i32 %z
}
