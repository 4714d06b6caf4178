; Passes may copy or merge a freeze of poison. The interpreter has to let the original choose alike.
; RUN: %refine 'tl-unroll<force;factor=2;audit>' %s
; RUN: %refine 'tightloop<force>' %s
declare void @fail(i64, i64, i64) noreturn nounwind
declare void @observe(i64) nounwind willreturn memory(inaccessiblemem: readwrite)
define i16 @case_copied(i4 %a, i4 %b, i4 %c) {
entry:
  br label %header.1

header.1:
  %i.0 = phi i4 [ %c, %entry ], [ %v.10, %join.14 ]
  %j.0 = phi i4 [ %c, %entry ], [ %v.8, %join.14 ]
  %sum.0 = phi i16 [ 0, %entry ], [ %sum.1, %join.14 ]
  %v.3 = icmp slt i4 %a, %b
  %v.4 = select i1 %v.3, i4 %a, i4 %b
  %v.5 = freeze i4 %v.4
  %v.7 = add i4 %j.0, %b
  %v.8 = and i4 %v.7, %v.5
  %v.10 = sub i4 %i.0, 2
  %v.12 = icmp sgt i4 %v.10, %b
  br i1 %v.12, label %then.13, label %done.2

then.13:
  %v.16 = and i4 %v.10, 1
  %v.17 = icmp ne i4 %v.16, 0
  br i1 %v.17, label %then.18, label %join.14

then.18:
  %v.22 = icmp sle i4 %v.8, %v.5
  br i1 %v.22, label %then.23, label %failure.20

then.23:
  br label %passed.21

failure.20:
  %v.25 = zext i4 %v.8 to i64
  %v.26 = zext i16 %sum.0 to i64
  call void @fail(i64 %v.25, i64 25, i64 %v.26)
  unreachable

passed.21:
  %v.28 = mul i16 %sum.0, 3
  %v.29 = add i16 %v.28, 1
  br label %join.14

join.14:
  %sum.1 = phi i16 [ %v.29, %passed.21 ], [ %sum.0, %then.13 ]
  br label %header.1

done.2:
  ret i16 %sum.0
}
define i16 @case_merged(i3 %a, i3 %b, i3 %c) {
entry:
  %v.4 = sub nuw i3 %a, %b
  %v.5 = freeze i3 %v.4
  %v.6 = icmp sge i3 %c, %v.5
  br i1 %v.6, label %then.7, label %done.2

then.7:
  br label %header.1

header.1:
  %i.1 = phi i3 [ %c, %then.7 ], [ %v.31, %then.29 ]
  %sum.1 = phi i16 [ 0, %then.7 ], [ %sum.2, %then.29 ]
  %v.8 = sub nuw i3 %a, %b
  %v.9 = freeze i3 %v.8
  %v.12 = and i3 %i.1, 1
  %v.13 = icmp ne i3 %v.12, 0
  br i1 %v.13, label %then.14, label %join.10

then.14:
  %v.16 = add i3 %i.1, %v.9
  %v.19 = icmp ult i3 %v.16, %a
  br i1 %v.19, label %then.20, label %failure.17

then.20:
  br label %passed.18

failure.17:
  %v.22 = zext i3 %v.16 to i64
  %v.23 = zext i16 %sum.1 to i64
  call void @fail(i64 %v.22, i64 22, i64 %v.23)
  unreachable

passed.18:
  %v.25 = mul i16 %sum.1, 3
  %v.26 = add i16 %v.25, 1
  br label %join.10

join.10:
  %sum.2 = phi i16 [ %v.26, %passed.18 ], [ %sum.1, %header.1 ]
  %v.28 = icmp sge i3 %i.1, %v.9
  br i1 %v.28, label %then.29, label %done.2

then.29:
  %v.31 = sub i3 %i.1, 1
  br label %header.1

done.2:
  %i.0 = phi i3 [ %i.1, %join.10 ], [ %c, %entry ]
  %sum.0 = phi i16 [ %sum.2, %join.10 ], [ 0, %entry ]
  %v.33 = zext i3 %i.0 to i64
  call void @observe(i64 %v.33)
  ret i16 %sum.0
}
