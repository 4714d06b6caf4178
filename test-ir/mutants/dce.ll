; Each function is named after the mutant in table.toml that it catches.
; RUN: %refine 'tl-dce' %s --work 1500000


; %q may point to where %p does, just past the end of another object.
define i8 @case_equal_pointers_are_one(ptr %p, ptr %q) {
entry:
  %same = icmp eq ptr %p, %q
  %chosen = select i1 %same, ptr %p, ptr %q
  %byte = load i8, ptr %chosen
  ret i8 %byte
}
