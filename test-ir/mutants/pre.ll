; Each function is named after the mutant in table.toml that it catches.
; RUN: %refine 'tl-pre<force>' %s --work 1500000
; RUN: %opt -passes='tl-pre<force>' -S %s | FileCheck %s

declare void @may_leave() nosync memory(inaccessiblemem: readwrite)
declare void @llvm.lifetime.start.p0(i64, ptr)
declare void @llvm.lifetime.end.p0(i64, ptr)

; The call may leave before the division by zero.
define i8 @case_anticipates_past_call(i1 %c, i8 %a, i8 %b, ptr %p) {
entry:
  br i1 %c, label %early, label %join
early:
  %first = udiv i8 %a, %b
  store i8 %first, ptr %p
  br label %join
join:
  call void @may_leave()
  %second = udiv i8 %a, %b
  ret i8 %second
}

; The first product may be poison where the second is not.
define i8 @case_provider_keeps_flags(i1 %c, i8 %a, i8 %b, ptr %p) {
entry:
  br i1 %c, label %early, label %join
early:
  %first = mul nuw i8 %a, %b
  store i8 %first, ptr %p
  br label %join
join:
  %second = mul i8 %a, %b
  ret i8 %second
}

; On the edge that skips %early the slot is dead, and a load there gives poison.
; CHECK-LABEL: @load_above_lifetime_start(
; CHECK: join:
; CHECK-NEXT: lifetime.start
; CHECK-NEXT: load i8, ptr %slot
define i8 @load_above_lifetime_start(i1 %c) {
entry:
  %slot = alloca i8
  br i1 %c, label %early, label %join
early:
  call void @llvm.lifetime.start.p0(i64 1, ptr %slot)
  store i8 1, ptr %slot
  br label %join
join:
  call void @llvm.lifetime.start.p0(i64 1, ptr %slot)
  %byte = load i8, ptr %slot
  call void @llvm.lifetime.end.p0(i64 1, ptr %slot)
  ret i8 %byte
}
