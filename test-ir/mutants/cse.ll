; Each function is named after the mutant in table.toml that it catches.
; RUN: %refine 'tl-cse<force>' %s --work 1500000
; RUN: %opt -passes='tl-cse<force>' -S %s | FileCheck %s

declare i8 @pure(i8) nounwind willreturn memory(none)

; The first sum may be poison where the second is not.
define i8 @case_survivor_keeps_flags(i8 %a, i8 %b, ptr %p) {
entry:
  %first = add nuw i8 %a, %b
  store i8 %first, ptr %p
  %second = add i8 %a, %b
  ret i8 %second
}

; The store lies on only one path to the second load.
define i8 @case_memory_known_across_joins(i1 %c, ptr %p) {
entry:
  %first = load i8, ptr %p
  br i1 %c, label %write, label %join
write:
  store i8 77, ptr %p
  br label %join
join:
  %second = load i8, ptr %p
  %both = sub i8 %first, %second
  ret i8 %both
}

; For 127, the two loads are 256 bytes apart.
define i8 @case_address_never_wraps(i8 %i, ptr %p) {
entry:
  %after = add i8 %i, 1
  %wrapped = getelementptr i8, ptr %p, i8 %after
  %first = load i8, ptr %wrapped
  %here = getelementptr i8, ptr %p, i8 %i
  %there = getelementptr i8, ptr %here, i64 1
  %second = load i8, ptr %there
  %both = sub i8 %first, %second
  ret i8 %both
}

; The store changes the second byte of the word.
define i16 @case_partial_overlap_is_none(i1 %c, ptr %p) {
entry:
  %first = load i16, ptr %p, align 1
  br i1 %c, label %write, label %join
write:
  %upper = getelementptr i8, ptr %p, i64 1
  store i8 77, ptr %upper
  br label %join
join:
  %second = load i16, ptr %p, align 1
  %both = sub i16 %first, %second
  ret i16 %both
}

; The two calls pass different bits in the rest of the register.
; CHECK-LABEL: @merges_unlike_attributes(
; CHECK: call i8 @pure(i8 zeroext
; CHECK: call i8 @pure(i8 signext
define i8 @merges_unlike_attributes(i8 %a) {
entry:
  %first = call i8 @pure(i8 zeroext %a)
  %second = call i8 @pure(i8 signext %a)
  %both = sub i8 %first, %second
  ret i8 %both
}
