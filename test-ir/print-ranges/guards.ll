; RUN: %opt -passes='print<tl-ranges>' -disable-output %s 2>&1 | FileCheck %s --match-full-lines
; No printer changes the module, although these loops lack their canonical form.
; RUN: opt -S %s -o %t.ll
; RUN: %opt -passes='print<tl-ranges>,print<tl-iv>,print<tl-loops>,print<tl-dataflow>' -S %s 2>/dev/null | diff %t.ll -
declare void @fail() noreturn

; The worked example of docs/architecture.md. %rest may be poison, so the guard learns nothing from
; its flag.
; CHECK-LABEL: ranges of flagged:
; CHECK-NEXT:    loop %loop:
; CHECK-NEXT:      check in %loop: %inside is true
; CHECK-NEXT:        fact: #%loop <= max(u(%last) - u(%lo), 0) (trip count)
; CHECK-NEXT:        guard: max(u(%last) - u(%lo), 0) + u(%lo) <= u(%last)
define i32 @flagged(i32 %lo, i32 %last, i1 %enters) {
entry:
  %rest = sub nuw i32 %last, %lo
  br i1 %enters, label %loop, label %done
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  %index = add nuw i32 %lo, %i
  %inside = icmp ule i32 %index, %last
  br i1 %inside, label %latch, label %failed
latch:
  %next = add nuw i32 %i, 1
  %more = icmp ult i32 %i, %rest
  br i1 %more, label %loop, label %done
failed:
  call void @fail()
  unreachable
done:
  %result = phi i32 [ 0, %entry ], [ %i, %latch ]
  ret i32 %result
}

; Past a branch on it, the flag holds.
; CHECK-LABEL: ranges of tested:
; CHECK-NEXT:    loop %loop:
; CHECK-NEXT:      check in %loop: %inside is true
; CHECK-NEXT:        fact: u(%lo) + #%loop <= u(%last) (trip count)
; CHECK-NEXT:        proved
; CHECK-NEXT:      check in %data: %small is true
; CHECK-NEXT:        kept: IndexFromData
define void @tested(i32 %lo, i32 %last, ptr %p) {
entry:
  %rest = sub nuw i32 %last, %lo
  %enters = icmp ne i32 %rest, 0
  br i1 %enters, label %loop, label %done
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  %index = add nuw i32 %lo, %i
  %inside = icmp ule i32 %index, %last
  br i1 %inside, label %data, label %failed
data:
  %at = getelementptr i32, ptr %p, i32 %i
  %value = load i32, ptr %at
  %small = icmp ult i32 %value, %last
  br i1 %small, label %latch, label %failed
latch:
  %next = add nuw i32 %i, 1
  %more = icmp ult i32 %i, %rest
  br i1 %more, label %loop, label %done
failed:
  call void @fail()
  unreachable
done:
  ret void
}
