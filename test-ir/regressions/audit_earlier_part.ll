; The facts behind the second part of a check hold only if the first passes.
; RUN: %refine 'tl-bce<force;audit>' %s --changed
declare void @fail() noreturn nounwind
define void @case_earlier_part(i8 noundef %i, i8 noundef %n) {
entry:
  %a = icmp ult i8 %i, %n
  %b = icmp ule i8 %i, %n
  %ok = select i1 %a, i1 %b, i1 false
  br i1 %ok, label %exit, label %failed
exit:
  ret void
failed:
  call void @fail()
  unreachable
}
