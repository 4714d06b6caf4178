; RUN: %opt -passes='tl-bce<force>' -S %s | FileCheck %s
; RUN: %refine 'tl-bce<force>' %s
; RUN: %refine 'tl-bce<force;audit>' %s
declare void @fail(i8) noreturn
declare void @use(i8)
declare i8 @llvm.umin.i8(i8, i8)

; CHECK-LABEL: @case_room_is_left(
; CHECK:       %byte.fast = xor i8 %pos.fast, 1
define void @case_room_is_left(i8 noundef %from, i8 noundef %len, i8 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %body ]
  %pos = add nuw i8 %from, %i
  %at = call i8 @llvm.umin.i8(i8 %pos, i8 %len)
  %room = sub nuw i8 %len, %at
  %short = icmp ult i8 %room, 2
  br i1 %short, label %bad, label %body
body:
  %byte = xor i8 %at, 1
  call void @use(i8 %byte)
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i8 %at)
  unreachable
done:
  ret void
}

; This check passes with the position at the end too, or beyond it.
; CHECK-LABEL: @case_clamp_may_act(
; CHECK:       %byte.fast = xor i8 %at.fast, 1
define void @case_clamp_may_act(i8 noundef %from, i8 noundef %len, i8 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %body ]
  %pos = add nuw i8 %from, %i
  %at = call i8 @llvm.umin.i8(i8 %pos, i8 %len)
  %room = sub nuw i8 %len, %at
  %short = icmp ult i8 %at, %i
  br i1 %short, label %bad, label %body
body:
  %byte = xor i8 %at, 1
  call void @use(i8 %byte)
  %next = add nuw i8 %i, 1
  %more = icmp ult i8 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail(i8 %at)
  unreachable
done:
  ret void
}
