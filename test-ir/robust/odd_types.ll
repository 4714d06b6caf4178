; Aggregates, empty types, unusual floating point and constant expressions.
; RUN: %survives %s

declare void @fail(i64) noreturn
@table = global [8 x i64] zeroinitializer
@weak = extern_weak global i64
@local = thread_local global i64 0
declare ptr @llvm.threadlocal.address.p0(ptr)

define void @aggregates(ptr %p, i64 %n, i64 %length, ptr %cell) {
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
  %old = load {i8, [2 x i64]}, ptr %cell
  %new = insertvalue {i8, [2 x i64]} %old, i64 %i, 1, 1
  store {i8, [2 x i64]} %new, ptr %cell
  %nowhere = getelementptr inbounds {}, ptr %p, i64 %i
  %nothing = load {}, ptr %nowhere
  store {} %nothing, ptr %cell
  %far = getelementptr [1152921504606846975 x i8], ptr %p, i64 %i, i128 18446744073709551617
  %bit = getelementptr i1, ptr %far, i1 true
  store i1 %inside, ptr %bit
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

define void @floats(ptr %p, i64 %n, i64 %length, x86_fp80 %x, half %h, ppc_fp128 %w) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %t = phi x86_fp80 [ %x, %entry ], [ %t.next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %count = uitofp i64 %i to half
  %part = fdiv fast half %count, %h
  store half %part, ptr %p
  %wide = sitofp i64 %i to ppc_fp128
  %product = fmul fast ppc_fp128 %wide, %w
  %ratio = fdiv fast ppc_fp128 %product, %w
  store ppc_fp128 %ratio, ptr %p
  %scaled = fmul fast x86_fp80 %t, %x
  store x86_fp80 %scaled, ptr %p
  %t.next = fadd fast x86_fp80 %t, %x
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

define void @constant_expressions(ptr %p, i64 %n, i64 %length) {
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
  %index = add i64 %i, ptrtoint (ptr @table to i64)
  %fits = icmp ult i64 %index, sub (i64 ptrtoint (ptr @weak to i64), i64 ptrtoint (ptr @table to i64))
  br i1 %fits, label %use, label %failed
use:
  %maybe = load i64, ptr @weak
  %rest = urem i64 %index, ptrtoint (ptr @weak to i64)
  %at = getelementptr i64, ptr getelementptr (i8, ptr @table, i64 8), i64 %rest
  store i64 %maybe, ptr %at
  %mine = call ptr @llvm.threadlocal.address.p0(ptr @local)
  store i64 %i, ptr %mine
  store i64 %i, ptr inttoptr (i64 4096 to ptr)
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

define void @undefined(ptr %p, i64 %n, i64 %length) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %u = phi i64 [ undef, %entry ], [ %u.next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %u.next = add i64 %u, poison
  %shifted = shl i64 %i, 64
  %never = udiv i64 %i, 0
  %least = sdiv i64 -9223372036854775808, -1
  %a = add i64 %shifted, %never
  %b = srem i64 %a, %least
  %fits = icmp ult i64 %b, undef
  br i1 %fits, label %use, label %failed
use:
  store i64 %u, ptr null
  store i64 %u, ptr poison
  br i1 undef, label %latch, label %exit
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}
