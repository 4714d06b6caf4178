; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s
; RUN: %refine 'tl-bce<force;no-split>' %s
; RUN: %refine 'tl-bce<force;audit>' %s
declare i8 @grow(i8)

; The real loop takes over with the copy's state.
; CHECK-LABEL: @case_hand_over(
; CHECK:       tl.fast
; CHECK:       call i8 @grow
; CHECK-NOT:   {{@grow|unreachable}}
define i8 @case_hand_over(i8 noundef %start, i8 noundef %room, i8 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %body ]
  %len = phi i8 [ %start, %entry ], [ %longer, %body ]
  %cap = phi i8 [ %room, %entry ], [ %now, %body ]
  %full = icmp eq i8 %len, %cap
  br i1 %full, label %rare, label %body
rare:
  %new = call i8 @grow(i8 %cap)
  br label %body
body:
  %now = phi i8 [ %cap, %loop ], [ %new, %rare ]
  %longer = add i8 %len, 1
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %done
done:
  %sum = add i8 %now, %longer
  ret i8 %sum
}

; The second test is on a length that no guard can bound, so the trial is given up.
; CHECK-LABEL: @case_one_stays(
; CHECK-NOT:   {{tl.fast|unreachable|freeze|tightloop}}
; CHECK:       ret i8
define i8 @case_one_stays(i8 noundef %start, i8 noundef %room, i8 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  %odd = phi i8 [ %start, %entry ], [ %other, %latch ]
  %cap = phi i8 [ %room, %entry ], [ %last, %latch ]
  %full = icmp eq i8 %i, %cap
  br i1 %full, label %rare, label %body
rare:
  %new = call i8 @grow(i8 %cap)
  br label %body
body:
  %now = phi i8 [ %cap, %loop ], [ %new, %rare ]
  %other = mul i8 %odd, %odd
  %meets = icmp eq i8 %other, %i
  br i1 %meets, label %again, label %latch
again:
  %newer = call i8 @grow(i8 %now)
  br label %latch
latch:
  %last = phi i8 [ %now, %body ], [ %newer, %again ]
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret i8 %last
}

; The first call may end the program before the loop's test meets a poison %n.
; CHECK-LABEL: @case_poison_bound(
; CHECK:       freeze i8 %n
define i8 @case_poison_bound(i8 noundef %start, i8 noundef %room, i8 %n) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %body ]
  %len = phi i8 [ %start, %entry ], [ %longer, %body ]
  %cap = phi i8 [ %room, %entry ], [ %now, %body ]
  %full = icmp eq i8 %len, %cap
  br i1 %full, label %rare, label %body
rare:
  %new = call i8 @grow(i8 %cap)
  br label %body
body:
  %now = phi i8 [ %cap, %loop ], [ %new, %rare ]
  %longer = add i8 %len, 1
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %done
done:
  %sum = add i8 %now, %longer
  ret i8 %sum
}
