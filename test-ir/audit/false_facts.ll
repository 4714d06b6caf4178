; This program lies: its !range says that the offset is below 4. An audit finds that out.
; RUN: %opt -passes='tl-bce<audit>' -S %s -o %t.ll && clang -w %t.ll -o %t
; RUN: %t | FileCheck %s --check-prefix=TRUE
; RUN: not --crash %t lie 2>&1 | FileCheck %s
; RUN: %opt -passes='tightloop<audit>' -S %s -o %t.ll && clang -w %t.ll -o %t
; RUN: not --crash %t lie 2>&1 | FileCheck %s
; RUN: %opt -passes='tl-bce' -S %s | FileCheck %s --check-prefix=PLAIN
; TRUE:  passed
; CHECK: tightloop audit: in fill(unsigned char*, long) at fill.cpp:12, tl-bce relied on this, which is false: u(%offset) <= 3 (definition)
; PLAIN-NOT: tightloop audit
@passed = private constant [7 x i8] c"passed\00"
declare i32 @puts(ptr)
declare void @exit(i32) noreturn

define void @_Z4fillPhl(ptr %p, i64 noundef %n) noinline !dbg !4 {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %offset = load i8, ptr %p, !range !0
  %inside = icmp ult i8 %offset, 4
  br i1 %inside, label %latch, label %failed, !dbg !5
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
failed:
  call void @exit(i32 1)
  unreachable
done:
  ret void
}

define i32 @main(i32 %arguments) {
  %p = alloca i8
  %offset = mul i32 %arguments, 3
  %byte = trunc i32 %offset to i8
  store i8 %byte, ptr %p
  call void @_Z4fillPhl(ptr %p, i64 5)
  call i32 @puts(ptr @passed)
  ret i32 0
}

!llvm.dbg.cu = !{!2}
!llvm.module.flags = !{!1}
!0 = !{i8 0, i8 4}
!1 = !{i32 2, !"Debug Info Version", i32 3}
!2 = distinct !DICompileUnit(language: DW_LANG_C_plus_plus, file: !3, emissionKind: LineTablesOnly)
!3 = !DIFile(filename: "fill.cpp", directory: "")
!4 = distinct !DISubprogram(name: "fill", file: !3, line: 10, type: !6, unit: !2, spFlags: DISPFlagDefinition)
!5 = !DILocation(line: 12, scope: !4)
!6 = !DISubroutineType(types: !{})
