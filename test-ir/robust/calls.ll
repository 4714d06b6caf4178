; Calls that restrict what may be cloned, merged or moved, and tokens.
; RUN: %survives %s

declare void @fail(i64) noreturn
declare void @barrier() convergent nounwind
declare i64 @lane(i64) convergent nounwind willreturn memory(none)
declare void @single() noduplicate
declare i32 @setjmp(ptr) returns_twice
declare void @opaque(ptr)
declare void @takes(ptr preallocated(i64))
declare void @throws(ptr swifterror)
declare token @llvm.call.preallocated.setup(i32)
declare ptr @llvm.call.preallocated.arg(token, i32)
declare ptr @llvm.stacksave()
declare void @llvm.stackrestore(ptr)
declare void @llvm.assume(i1)
declare void @llvm.experimental.deoptimize.isVoid(...)
declare void @llvm.experimental.guard(i1, ...)
declare double @llvm.experimental.constrained.fdiv.f64(double, double, metadata, metadata)

define void @convergent(ptr %p, i64 %n, i64 %length) convergent {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %mine = call i64 @lane(i64 %n)
  store i64 %mine, ptr %p
  call void @barrier()
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @noduplicate(ptr %p, i64 %n, i64 %length) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  call void @single()
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @returns_twice(ptr %p, i64 %n, i64 %length) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %again = call i32 @setjmp(ptr %p)
  store i32 %again, ptr %p
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @token(ptr %p, i64 %n, i64 %length) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %setup = call token @llvm.call.preallocated.setup(i32 1)
  %slot = call ptr @llvm.call.preallocated.arg(token %setup, i32 0) preallocated(i64)
  store i64 %i, ptr %slot
  call void @takes(ptr preallocated(i64) %slot) ["preallocated"(token %setup)]
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @stack(ptr %p, i64 %n, i64 %length) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %top = call ptr @llvm.stacksave()
  %array = alloca i64, i64 %n
  %at = getelementptr i64, ptr %array, i64 %i
  store i64 %i, ptr %at
  call void @opaque(ptr %array)
  call void @llvm.stackrestore(ptr %top)
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @swift_error(ptr %p, i64 %n, i64 %length, ptr %size) {
entry:
  %error = alloca swifterror ptr
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %old = load ptr, ptr %error
  store ptr %old, ptr %p
  %limit = load i64, ptr %size
  %fits = icmp ult i64 %i, %limit
  br i1 %fits, label %use, label %failed
use:
  store ptr null, ptr %error
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  call void @throws(ptr swifterror %error)
  ret void
}

define void @bundles(ptr %p, i64 %n, i64 %length) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  call void @llvm.assume(i1 true) ["align"(ptr %p, i64 8), "nonnull"(ptr %p)]
  %small = icmp ult i64 %i, 100
  call void (i1, ...) @llvm.experimental.guard(i1 %small) ["deopt"(i64 %i)]
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  call void (...) @llvm.experimental.deoptimize.isVoid() ["deopt"(i64 %i)]
  ret void
}

define void @tail(ptr %p, i64 %n, i64 %length) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  store i64 %i, ptr %p
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  musttail call void @tail(ptr %p, i64 %i, i64 %length)
  ret void
}

define void @strict(ptr %p, i64 %n, i64 %length, double %x) strictfp {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %ratio = call double @llvm.experimental.constrained.fdiv.f64(double %x, double %x, metadata !"round.dynamic", metadata !"fpexcept.strict") strictfp
  store double %ratio, ptr %p
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}
