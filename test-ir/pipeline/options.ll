; A bad option is an error that names the cause and the valid choices.
; RUN: not %opt -passes='tl-bce<verson>' -disable-output %s 2>&1 | FileCheck %s --check-prefix=UNKNOWN
; RUN: not %opt -passes='tl-bce<growth=lots>' -disable-output %s 2>&1 | FileCheck %s --check-prefix=NUMBER
; RUN: not %opt -passes='tightloop<no-version>' -disable-output %s 2>&1 | FileCheck %s --check-prefix=GROUP
; RUN: env TIGHTLOOP_OPTIONS='tl-bse<off>' not %opt -O2 -disable-output %s 2>&1 | FileCheck %s --check-prefix=PASS
; UNKNOWN: bad option 'verson' for tl-bce: the valid options are no-version, no-split, {{.*}}growth=N{{.*}}, off, force
; NUMBER:  bad option 'growth=lots' for tl-bce: growth=N takes a number from 0 to 10000
; GROUP:   bad option 'no-version' for tightloop: the valid options are off, force
; PASS:    in TIGHTLOOP_OPTIONS: no pass is called 'tl-bse': the passes are tl-licm,

; The environment reaches the members of a pipeline, and a name overrides it.
; RUN: env TIGHTLOOP_OPTIONS='tl-licm<off>' %opt -passes=tl-licm -S %s | FileCheck %s --check-prefix=STAYS
; RUN: env TIGHTLOOP_OPTIONS='tightloop<off>' %opt -passes=tightloop -S %s | FileCheck %s --check-prefix=STAYS
; RUN: env TIGHTLOOP_OPTIONS='tl-licm<off>' %opt -passes='tl-licm<no-off>' -S %s | FileCheck %s --check-prefix=MOVES
; STAYS: phi
; STAYS-NEXT: mul
; MOVES: mul
; MOVES: phi
define i32 @f(i32 %x, i32 %y) {
entry:
  br label %loop
loop:
  %sum = phi i32 [ 0, %entry ], [ %next, %loop ]
  %product = mul i32 %x, %y
  %next = add i32 %sum, %product
  %more = icmp ult i32 %next, 100
  br i1 %more, label %loop, label %done
done:
  ret i32 %next
}
