; Whether %n needs a freeze depends on the inner loop's phis, which have to be whole meanwhile.
; RUN: %refine tl-bce %s --changed
declare void @fail() noreturn nounwind
; %n is poison in the second outer iteration; there the check fails before the loop's test.
define void @case_empty_phi(i8 %s, i8 noundef %len, i1 noundef %go) {
entry:
  br label %outer
outer:
  %n = phi i8 [ 1, %entry ], [ %last, %outer.latch ]
  %l = phi i8 [ 1, %entry ], [ %len, %outer.latch ]
  br label %loop
loop:
  %i = phi i8 [ 0, %outer ], [ %next, %latch ]
  %w = phi i8 [ %s, %outer ], [ 3, %latch ]
  %ok = icmp ult i8 %i, %l
  br i1 %ok, label %latch, label %failed
latch:
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %outer.latch
outer.latch:
  %last = phi i8 [ %w, %latch ]
  br i1 %go, label %outer, label %exit
exit:
  ret void
failed:
  call void @fail()
  unreachable
}
