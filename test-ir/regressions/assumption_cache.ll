; LLVM's list of assumptions has to hold those of the copy too.
; RUN: %opt -passes='print<assumptions>,tl-bce,print<assumptions>' -disable-output %s 2>&1 | FileCheck %s
; On LLVM 16 each pass has analyses of its own.
; UNSUPPORTED: llvm16
; CHECK: Cached assumptions
; CHECK: Cached assumptions
; CHECK-COUNT-2: icmp sge
declare void @fail() noreturn
define void @f(ptr %a, i64 %n, i64 %length) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %ok ]
  %fits = icmp ult i64 %i, %length
  br i1 %fits, label %ok, label %bad
ok:
  %at = getelementptr inbounds i32, ptr %a, i64 %i
  %v = load i32, ptr %at
  %positive = icmp sge i32 %v, 0
  call void @llvm.assume(i1 %positive)
  %half = sdiv i32 %v, 2
  store i32 %half, ptr %at
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
bad:
  call void @fail()
  unreachable
done:
  ret void
}
