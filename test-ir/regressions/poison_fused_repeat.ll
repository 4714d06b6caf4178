; The first %upper shields %x from poison, and has to stay when the second is fused. The index has
; so many terms that no proof removes the repeat first.
; RUN: %refine 'tl-bce<force>' %s --changed
declare void @fail() noreturn nounwind
define void @case_repeated_part(i2 noundef %a0, i2 noundef %b0, i2 noundef %c0, i2 noundef %d0, i2 noundef %e0, i2 noundef %f0, i2 noundef %g0, i2 noundef %h0, i2 noundef %i0, i2 noundef %j0, i4 noundef %len0) {
entry:
  %a = zext i2 %a0 to i32
  %b = zext i2 %b0 to i32
  %c = zext i2 %c0 to i32
  %d = zext i2 %d0 to i32
  %e = zext i2 %e0 to i32
  %f = zext i2 %f0 to i32
  %g = zext i2 %g0 to i32
  %h = zext i2 %h0 to i32
  %i = zext i2 %i0 to i32
  %j = zext i2 %j0 to i32
  %len = zext i4 %len0 to i32
  %s1 = add nsw i32 %a, %b
  %s2 = add nsw i32 %s1, %c
  %s3 = sub nsw i32 %s2, %d
  %t1 = add nsw i32 %e, %f
  %t2 = add nsw i32 %t1, %g
  %t3 = add nsw i32 %t2, %h
  %t4 = add nsw i32 %t3, %i
  %t5 = add nsw i32 %t4, %j
  %idx = mul nsw i32 %s3, %t5
  %upper = icmp slt i32 %idx, %len
  %room = sub nuw i32 %len, %idx
  %x = icmp ne i32 %room, 7
  %lower = icmp sge i32 %idx, 0
  %p = select i1 %upper, i1 %x, i1 false
  %q = select i1 %p, i1 %lower, i1 false
  %ok = select i1 %q, i1 %upper, i1 false
  br i1 %ok, label %exit, label %failed
exit:
  ret void
failed:
  call void @fail()
  unreachable
}
