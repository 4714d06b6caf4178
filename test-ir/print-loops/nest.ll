; RUN: %opt -passes='print<tl-loops>' -disable-output %s 2>&1 | FileCheck %s --match-full-lines

; CHECK-LABEL: loops of nest:
; CHECK-NEXT:  loop %outer: depth 1
; CHECK-NEXT:    parent: none
; CHECK-NEXT:    header: %outer
; CHECK-NEXT:    preheader: %entry
; CHECK-NEXT:    blocks: %outer, %inner, %again, %latch
; CHECK-NEXT:    back edges: %latch -> %outer
; CHECK-NEXT:    exits: %outer -> %done, %again -> %done
; CHECK-NEXT:    inner loops: %inner
; CHECK-NEXT:    dominators: idom(%outer) = %entry, idom(%inner) = %outer, idom(%again) = %inner, idom(%latch) = %again
; CHECK-NEXT:  loop %inner: depth 2
; CHECK-NEXT:    parent: %outer
; CHECK-NEXT:    header: %inner
; CHECK-NEXT:    preheader: none
; CHECK-NEXT:    blocks: %inner, %again
; CHECK-NEXT:    back edges: %inner -> %inner, %again -> %inner
; CHECK-NEXT:    exits: %again -> %latch, %again -> %done
; CHECK-NEXT:    inner loops: none
define void @nest(i1 %a, i1 %b, i8 %c) {
entry:
  br label %outer
outer:
  br i1 %a, label %inner, label %done
inner:
  br i1 %b, label %inner, label %again
again:
  switch i8 %c, label %latch [ i8 0, label %inner
                               i8 1, label %done ]
latch:
  br label %outer
done:
  ret void
}

; A cycle with two entries is no loop.
; CHECK-LABEL: loops of irreducible:
; CHECK-NOT: {{.*}}depth{{.*}}
define void @irreducible(i1 %a) {
entry:
  br i1 %a, label %left, label %right
left:
  br label %right
right:
  br label %left
}
