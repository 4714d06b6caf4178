; Each function is named after the mutant in table.toml that it catches.
; RUN: %refine 'tl-unroll<force;factor=2>' %s --work 1500000

declare void @use(i64) nounwind nosync willreturn memory(inaccessiblemem: write)

; A loop that is tested at the top runs its body once less than its test.
define void @case_group_one_too_long(i8 %n) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %body ]
  %more = icmp ult i8 %i, %n
  br i1 %more, label %body, label %exit
body:
  %wide = zext i8 %i to i64
  call void @use(i64 %wide)
  %next = add i8 %i, 1
  br label %loop
exit:
  ret void
}

; -100 + 70 + 70 does not overflow, but 140 is no i8.
define void @case_merged_step_keeps_nsw(i8 %n, i8 %start) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %j = phi i8 [ %start, %entry ], [ %j.next, %loop ]
  %j.next = add nsw i8 %j, 70
  %wide = zext i8 %j.next to i64
  call void @use(i64 %wide)
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
