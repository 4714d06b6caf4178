; The flags of an exit's phi were promised only to its own users.
; RUN: %opt -passes=tl-licm -S %s | FileCheck %s
; CHECK: fneg {{.*}}.lcssa
define double @case_nnan(double noundef %a, i1 noundef %c, i8 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %x = phi double [ %a, %entry ], [ %y, %loop ]
  %y = fadd double %x, 1.0
  %neg = fneg double %y
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %done
done:
  %fast = phi nnan ninf double [ %y, %loop ]
  %plain = phi double [ %neg, %loop ]
  %r = select i1 %c, double %fast, double %plain
  ret double %r
}
