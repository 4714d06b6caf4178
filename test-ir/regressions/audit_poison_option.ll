; The facts behind %b do not hold where it is poison and the select passes it over.
; RUN: %refine 'tl-bce<force;audit>' %s --changed
declare void @abort() noreturn nounwind
declare i8 @llvm.umax.i8(i8, i8)
define void @case_option(i8 noundef %x, i8 noundef %z, i1 noundef %skip) noinline {
entry:
  %x1 = add nuw i8 %x, 1
  %y = call i8 @llvm.umax.i8(i8 %x1, i8 %z)
  %b = icmp ugt i8 %y, %x
  %ok = select i1 %skip, i1 true, i1 %b
  br i1 %ok, label %exit, label %failed
exit:
  ret void
failed:
  call void @abort()
  unreachable
}
define i32 @main() {
  call void @case_option(i8 255, i8 0, i1 true)
  ret i32 0
}
