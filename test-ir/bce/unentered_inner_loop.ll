; The inner loop's count is (length - first) / 2, which is not negative only where that loop is
; entered. The guard computes it either way, and must not take its sign for granted: it once dropped
; the outer check's test as implied by the inner one's.
; RUN: %refine 'tl-bce<force>' %s --changed

declare void @fail(i8) noreturn

define void @case_unentered(ptr %a, i8 noundef %length, i8 noundef %n, i8 noundef %first, i8 noundef %step) {
entry:
  %enters = icmp ule i8 %first, %length
  %wide.length = zext i8 %length to i64
  %wide.first = zext i8 %first to i64
  %wide.step = zext i8 %step to i64
  br label %outer
outer:
  %i = phi i8 [ 0, %entry ], [ %i.next, %latch ]
  %inside = icmp ult i8 %i, %length
  br i1 %inside, label %body, label %bad
body:
  store i8 %i, ptr %a
  %wide.i = zext i8 %i to i64
  br i1 %enters, label %ahead, label %latch
ahead:
  %wide.enters = icmp ule i64 %wide.first, %wide.length
  br i1 %wide.enters, label %inner, label %latch
inner:
  %j = phi i64 [ %wide.first, %ahead ], [ %j.next, %inner.latch ]
  %index = phi i64 [ %wide.i, %ahead ], [ %index.next, %inner.latch ]
  %fits = icmp ult i64 %index, %wide.length
  br i1 %fits, label %inner.latch, label %bad
inner.latch:
  %index.next = add nuw i64 %index, %wide.step
  %j.next = add nuw i64 %j, 2
  %again = icmp ule i64 %j.next, %wide.length
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nuw i8 %i, 1
  %more = icmp ult i8 %i.next, %n
  br i1 %more, label %outer, label %done
bad:
  call void @fail(i8 %i)
  unreachable
done:
  ret void
}
