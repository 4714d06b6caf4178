; No i1 access runs, so the other seven bits of the slot have to stay.
; RUN: %refine tl-licm %s
@fmt = private constant [4 x i8] c"%d\0A\00"
declare i32 @printf(ptr, ...)
define i8 @case_padding(i8 noundef %b, i1 noundef %c, i8 noundef %n) noinline {
entry:
  %slot = alloca i8
  store i8 %b, ptr %slot
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %dormant, label %latch
dormant:
  store i1 true, ptr %slot
  %x = load i1, ptr %slot
  %y = xor i1 %x, true
  store i1 %y, ptr %slot
  br label %latch
latch:
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %done
done:
  br i1 %c, label %flag, label %byte
flag:
  ret i8 0
byte:
  %r = load i8, ptr %slot
  ret i8 %r
}
define i32 @main() {
  %r = call i8 @case_padding(i8 200, i1 false, i8 3)
  %w = zext i8 %r to i32
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %w)
  ret i32 0
}
