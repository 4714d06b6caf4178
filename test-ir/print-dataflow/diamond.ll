; RUN: %opt -passes='print<tl-dataflow>' -disable-output %s 2>&1 | FileCheck %s --match-full-lines

; CHECK-LABEL: data flow of diamond:
; CHECK-NEXT:  block %entry:
; CHECK-NEXT:    available: none
; CHECK-NEXT:    partially available: none
; CHECK-NEXT:    anticipated: add(%a, %b), getelementptr(%p, 1), load(%p + 4), mul(%a, %b)
; CHECK-NEXT:  block %left:
; CHECK-NEXT:    available: add(%a, %b), getelementptr(%p, 1), load(%p + 4)
; CHECK-NEXT:    partially available: add(%a, %b), getelementptr(%p, 1), load(%p + 4)
; CHECK-NEXT:    anticipated: mul(%a, %b)
; CHECK-NEXT:  block %join:
; CHECK-NEXT:    available: add(%a, %b), getelementptr(%p, 1)
; CHECK-NEXT:    partially available: add(%a, %b), getelementptr(%p, 1), load(%p + 4), mul(%a, %b)
; CHECK-NEXT:    anticipated: load(%p + 4), mul(%a, %b)
define void @diamond(i1 %c, i32 %a, i32 %b, ptr %p, ptr %q) {
entry:
  %sum = add i32 %a, %b
  %at = getelementptr i32, ptr %p, i64 1
  %first = load i32, ptr %at
  br i1 %c, label %left, label %join
left:
  %x = mul i32 %a, %b
  store i32 %x, ptr %q
  br label %join
join:
  %y = mul i32 %b, %a
  %again = load i32, ptr %at
  ret void
}
