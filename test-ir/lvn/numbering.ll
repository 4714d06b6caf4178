; RUN: %opt -passes=tl-lvn -S %s | FileCheck %s
; RUN: %opt -passes=tl-lvn -pass-remarks=tl- -pass-remarks-missed=tl- -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=REMARK

declare void @use(...)
declare i32 @look(ptr) memory(read) nounwind willreturn nosync
declare i32 @pure(i32) memory(none) nounwind willreturn

; REMARK: computation replaced by an earlier, equal one
; REMARK: computation folded away
; CHECK-LABEL: @commuted(
; CHECK-NEXT: entry:
; CHECK-NEXT:   %x = add i32 %a, %b
; CHECK-NEXT:   %less = icmp slt i32 %a, %b
; CHECK:      then:
; CHECK-NEXT:   %times = mul i32 %x, 6
; CHECK-NEXT:   %back = sub i32 %b, %a
; CHECK-NEXT:   call void (...) @use(i32 %times, i1 %less, i32 %back)
; A join starts a new extended block.
; CHECK:      join:
; CHECK-NEXT:   %z = add i32 %a, %b
define i32 @commuted(i32 %a, i32 %b, i1 %c) {
entry:
  %x = add nsw i32 %a, %b
  %less = icmp slt i32 %a, %b
  %forth = sub i32 %a, %b
  br i1 %c, label %then, label %join
then:
  %y = add nuw i32 %b, %a
  %greater = icmp sgt i32 %b, %a
  %six = mul i32 2, 3
  %times = mul i32 %six, %y
  %back = sub i32 %b, %a
  call void (...) @use(i32 %times, i1 %greater, i32 %back)
  br label %join
join:
  %z = add i32 %a, %b
  ret i32 %z
}

; REMARK: load replaced by the value stored
; REMARK: memory read again: a store or call in between may change it
; CHECK-LABEL: @memory(
; CHECK: call void (...) @use(i32 %v, i32 %again, i32 %seen, i32 %seen, i32 %later)
define void @memory(ptr %p, ptr %q, i32 %v) {
  store i32 %v, ptr %p
  %next = getelementptr i32, ptr %p, i64 1
  store i32 0, ptr %next
  %first = load i32, ptr %p
  %seen = call i32 @look(ptr %p)
  %twice = call i32 @look(ptr %p)
  store i8 0, ptr %q
  %again = load i32, ptr %p
  %later = call i32 @look(ptr %p)
  call void (...) @use(i32 %first, i32 %again, i32 %seen, i32 %twice, i32 %later)
  ret void
}

; REMARK: test removed: an earlier branch has decided it
; CHECK-LABEL: @decided(
; CHECK: ret i1 true
; CHECK: ret i1 false
define i1 @decided(i32 %n) {
  %c = icmp slt i32 0, %n
  br i1 %c, label %yes, label %no
yes:
  %d = icmp sgt i32 %n, 0
  ret i1 %d
no:
  %e = icmp slt i32 0, %n
  ret i1 %e
}

; CHECK-LABEL: @never_merged(
; CHECK: call void (...) @use(ptr %s, ptr %t, i32 %v, i32 %w, i32 %x, i32 %y)
define void @never_merged(ptr %p, i32 %a) {
  %s = alloca i32
  %t = alloca i32
  %v = load volatile i32, ptr %p
  %w = load volatile i32, ptr %p
  %x = call i32 @pure(i32 signext %a)
  %y = call i32 @pure(i32 %a)
  call void (...) @use(ptr %s, ptr %t, i32 %v, i32 %w, i32 %x, i32 %y)
  ret void
}
