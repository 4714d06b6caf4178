; The shape of a versioned loop, the options, the profile, and a second run.
; RUN: %opt -passes=tl-bce -S %s | FileCheck %s
; RUN: %opt -passes=tl-bce,tl-bce -S %s | FileCheck %s
; RUN: %opt -passes='tl-bce<no-version>' %remarks %s 2>&1 | FileCheck %s --check-prefix=OFF
; RUN: %opt -passes='tl-bce<growth=10>' %remarks %s 2>&1 | FileCheck %s --check-prefix=GROWTH
; RUN: %opt -passes='tl-bce<max-size=5>' %remarks %s 2>&1 | FileCheck %s --check-prefix=SIZE
; RUN: %opt -passes=tl-bce %remarks %s 2>&1 | FileCheck %s --check-prefix=PROFILE
; RUN: %refine 'tl-bce<force>' %s --changed

; OFF: check kept: removing it needs a copy of the loop; drop the option no-version
; GROWTH: check kept: the function has used up its budget
; SIZE: check kept: the loop is too large to copy
; PROFILE: loop versioned
; PROFILE-NEXT: check kept: the loop is cold
; PROFILE-NEXT: check kept: the loop is too short

declare void @fail(i64) noreturn

; CHECK-LABEL: @case_plain(
; CHECK:       freeze i64 %length
; CHECK:       br i1 %tl.guard{{.*}}, label %tl.fast{{.*}}, label %tl.checked, !prof !{{.*}}, !tightloop.guard
; CHECK:       loop.fast:
; CHECK-NOT:   label %bad
; CHECK:       tl.checked:
; CHECK-NOT:   tl.guard
; CHECK:       br i1 %inside, label %body, label %bad
; CHECK:       call void @fail(i64 %i.lcssa)
define void @case_plain(ptr %a, i64 %length, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %bad
body:
  %p = getelementptr i8, ptr %a, i64 %i
  store i8 1, ptr %p
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i64 %i)
  unreachable
done:
  ret void
}

; CHECK-LABEL: @never_ran(
; CHECK-NOT:   tl.guard
define void @never_ran(i64 %length, i64 %n) !prof !0 {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %bad
body:
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
bad:
  unreachable
done:
  ret void
}

; CHECK-LABEL: @ran_once_each_time(
; CHECK-NOT:   tl.guard
; CHECK:       ret void
define void @ran_once_each_time(i64 %length, i64 %n, i64 %stride) !prof !1 {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %index = mul i64 %i, %stride
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %body, label %bad
body:
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done, !prof !2
bad:
  unreachable
done:
  ret void
}

!0 = !{!"function_entry_count", i64 0}
!1 = !{!"function_entry_count", i64 1000}
!2 = !{!"branch_weights", i32 10, i32 1000}
