; %seed equals both other pointers unless it is poison, as it is for a negative %k. Then they differ.
; UNSUPPORTED: llvm16
; RUN: %refine tl-licm %s
define void @case_seed(ptr %a, i8 noundef %k, i1 noundef %c, i8 noundef %n) {
entry:
  %both = zext nneg i8 %k to i64
  %s = sext i8 %k to i64
  %z = zext i8 %k to i64
  %seed = getelementptr i8, ptr %a, i64 %both
  %ps = getelementptr i8, ptr %a, i64 %s
  %pz = getelementptr i8, ptr %a, i64 %z
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %rare, label %latch
rare:
  store i8 7, ptr %seed
  br label %latch
latch:
  store i8 1, ptr %ps
  store i8 2, ptr %pz
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
