; A running index at 4 bits, on every input: it may wrap, and its start may be poison.
; RUN: %opt -passes='tl-bce<force>' %remarks %s 2>&1 | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s --exhaustive --changed
; CHECK: nest versioned
; CHECK: loop versioned
declare void @fail(i4) noreturn

define i4 @case_rows(i4 %from, i4 noundef %height, i4 noundef %width, i4 noundef %length) {
entry:
  br label %row
row:
  %y = phi i4 [ 0, %entry ], [ %y1, %end ]
  %first = phi i4 [ %from, %entry ], [ %after, %end ]
  br label %column
column:
  %x = phi i4 [ 0, %row ], [ %x1, %body ]
  %k = phi i4 [ %first, %row ], [ %k1, %body ]
  %inside = icmp ult i4 %k, %length
  br i1 %inside, label %body, label %bad
body:
  %k1 = add i4 %k, 1
  %x1 = add nuw i4 %x, 1
  %more = icmp ult i4 %x1, %width
  br i1 %more, label %column, label %end
end:
  %after = phi i4 [ %k1, %body ]
  %y1 = add nuw i4 %y, 1
  %again = icmp ult i4 %y1, %height
  br i1 %again, label %row, label %done
bad:
  call void @fail(i4 %k)
  unreachable
done:
  ret i4 %after
}

; Each row starts further on than the last one ended, by an amount that the guess leaves out.
define i4 @case_gaps(i4 noundef %gap, i4 noundef %height, i4 noundef %width, i4 noundef %length) {
entry:
  br label %row
row:
  %y = phi i4 [ 0, %entry ], [ %y1, %end ]
  %first = phi i4 [ 0, %entry ], [ %after, %end ]
  br label %column
column:
  %x = phi i4 [ 0, %row ], [ %x1, %body ]
  %k = phi i4 [ %first, %row ], [ %k1, %body ]
  %inside = icmp ult i4 %k, %length
  br i1 %inside, label %body, label %bad
body:
  %k1 = add i4 %k, 1
  %x1 = add nuw i4 %x, 1
  %more = icmp ult i4 %x1, %width
  br i1 %more, label %column, label %end
end:
  %after = add i4 %k1, %gap
  %y1 = add nuw i4 %y, 1
  %again = icmp ult i4 %y1, %height
  br i1 %again, label %row, label %done
bad:
  call void @fail(i4 %k)
  unreachable
done:
  ret i4 %after
}
