; Each function is named after the mutant in table.toml that it catches.
; RUN: %refine 'tl-lftr' %s --work 1500000

declare void @use(i64) nounwind nosync willreturn memory(inaccessiblemem: write)

; %j.next may be poison in the last iteration, where nothing used to read it.
define void @case_tested_counter_keeps_flags(i8 %n, i8 noundef %start) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %j = phi i8 [ %start, %entry ], [ %j.next, %loop ]
  %wide = zext i8 %j to i64
  call void @use(i64 %wide)
  %j.next = add nsw i8 %j, 1
  %next = add i8 %i, 1
  %more = icmp ne i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; No branch used to depend on %start.
define void @case_tested_start_not_frozen(i8 noundef %n, i8 %start) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %j = phi i8 [ %start, %entry ], [ %j.next, %loop ]
  %wide = zext i8 %j to i64
  call void @use(i64 %wide)
  %j.next = add i8 %j, 1
  %next = add i8 %i, 1
  %more = icmp ne i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; %j comes back to its start after 16 iterations.
define void @case_counter_may_revisit(i8 %n) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %j = phi i8 [ 0, %entry ], [ %j.next, %loop ]
  %wide = zext i8 %j to i64
  call void @use(i64 %wide)
  %j.next = add i8 %j, 16
  %next = add i8 %i, 1
  %more = icmp ne i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Only %j may wrap, and only %j is used after it has.
define void @case_twin_keeps_flags(i8 %n, i8 %start, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i8 [ %start, %entry ], [ %next, %loop ]
  %j = phi i8 [ %start, %entry ], [ %j.next, %loop ]
  store i8 %i, ptr %p
  %wide = zext i8 %j to i64
  call void @use(i64 %wide)
  %j.next = add i8 %j, 1
  %next = add nuw i8 %i, 1
  %more = icmp ne i8 %j.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The two pointers are always equal, but only %b may access the object of %q.
define ptr @case_twin_of_other_provenance(i8 %n, ptr %p, ptr %q) {
entry:
  %from = ptrtoint ptr %p to i64
  %to = ptrtoint ptr %q to i64
  %gap = sub i64 %to, %from
  %moved = getelementptr i8, ptr %p, i64 %gap
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %a = phi ptr [ %moved, %entry ], [ %a.next, %loop ]
  %b = phi ptr [ %q, %entry ], [ %b.next, %loop ]
  store i8 %i, ptr %b
  %a.next = getelementptr i8, ptr %a, i64 1
  %b.next = getelementptr i8, ptr %b, i64 1
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret ptr %a
}
