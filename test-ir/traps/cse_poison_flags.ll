; Catches merging two equal operations while keeping a flag, attribute or metadata that only the first had (needs -O2 afterwards to show).
; Needs LLVM 22. Stock clang 19 miscompiles it at -O2, and 16 cannot parse it.
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

@fmt = private constant [7 x i8] c"%d %d\0A\00"
declare i32 @printf(ptr, ...)

@small = global i32 2
@large = global i32 900
@some = global ptr @small
@none = global ptr null
@buf = global [16 x i8] zeroinitializer

; In each function %strict may be poison, but is selected only when %ok says that it is not.

@kept = global i64 0

define i32 @with_nsw(i32 %x, i1 %ok) noinline {
  %strict = add nsw i32 %x, 1
  %plain = add i32 %x, 1
  %keep = select i1 %ok, i32 %strict, i32 0
  store volatile i32 %keep, ptr @kept
  %c = icmp sgt i32 %plain, %x
  %r = zext i1 %c to i32
  ret i32 %r
}

define i32 @with_nuw(i32 %x, i1 %ok) noinline {
  %strict = shl nuw i32 %x, 8
  %plain = shl i32 %x, 8
  %keep = select i1 %ok, i32 %strict, i32 0
  store volatile i32 %keep, ptr @kept
  %r = lshr i32 %plain, 8
  ret i32 %r
}

define i32 @with_exact(i32 %x, i1 %ok) noinline {
  %strict = udiv exact i32 %x, 6
  %plain = udiv i32 %x, 6
  %keep = select i1 %ok, i32 %strict, i32 0
  store volatile i32 %keep, ptr @kept
  %r = mul i32 %plain, 6
  ret i32 %r
}

define i32 @with_disjoint(i32 %x, i1 %ok) noinline {
  %strict = or disjoint i32 %x, 4
  %plain = or i32 %x, 4
  %keep = select i1 %ok, i32 %strict, i32 0
  store volatile i32 %keep, ptr @kept
  %r = add i32 %plain, -4
  ret i32 %r
}

define i32 @with_nneg(i8 %x, i1 %ok) noinline {
  %strict = zext nneg i8 %x to i32
  %plain = zext i8 %x to i32
  %keep = select i1 %ok, i32 %strict, i32 0
  store volatile i32 %keep, ptr @kept
  %r = lshr i32 %plain, 7
  ret i32 %r
}

define i32 @with_inbounds(ptr nonnull %p, i64 %k, i1 %ok) noinline {
  %strict = getelementptr inbounds i8, ptr %p, i64 %k
  %plain = getelementptr i8, ptr %p, i64 %k
  %keep = select i1 %ok, ptr %strict, ptr null
  store volatile ptr %keep, ptr @kept
  %c = icmp eq ptr %plain, null
  %r = zext i1 %c to i32
  ret i32 %r
}

define i32 @with_nnan(double %x, i1 %ok) noinline {
  %strict = fsub nnan double %x, 1.5
  %plain = fsub double %x, 1.5
  %keep = select i1 %ok, double %strict, double 0.0
  store volatile double %keep, ptr @kept
  %c = fcmp uno double %plain, 0.0
  %r = zext i1 %c to i32
  ret i32 %r
}

define i32 @with_range_md(ptr %p, i1 %ok) noinline {
  %strict = load i32, ptr %p, align 4, !range !0
  %plain = load i32, ptr %p, align 4
  %keep = select i1 %ok, i32 %strict, i32 0
  store volatile i32 %keep, ptr @kept
  %r = lshr i32 %plain, 2
  ret i32 %r
}

define i32 @with_nonnull_md(ptr %p, i1 %ok) noinline {
  %strict = load ptr, ptr %p, align 8, !nonnull !1
  %plain = load ptr, ptr %p, align 8
  %keep = select i1 %ok, ptr %strict, ptr null
  store volatile ptr %keep, ptr @kept
  %c = icmp eq ptr %plain, null
  %r = zext i1 %c to i32
  ret i32 %r
}

define i32 @with_range_attr(i32 %x, i1 %ok) noinline {
  %strict = call range(i32 0, 256) i32 @llvm.bswap.i32(i32 %x)
  %plain = call i32 @llvm.bswap.i32(i32 %x)
  %keep = select i1 %ok, i32 %strict, i32 0
  store volatile i32 %keep, ptr @kept
  %c = icmp ugt i32 %plain, 255
  %r = zext i1 %c to i32
  ret i32 %r
}

define i32 @main() {
  %addr = ptrtoint ptr @buf to i64
  %neg = sub i64 0, %addr
  %a1 = call i32 @with_nsw(i32 5, i1 true)
  %b1 = call i32 @with_nsw(i32 2147483647, i1 false)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a1, i32 %b1)
  %a2 = call i32 @with_nuw(i32 5, i1 true)
  %b2 = call i32 @with_nuw(i32 305419896, i1 false)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a2, i32 %b2)
  %a3 = call i32 @with_exact(i32 18, i1 true)
  %b3 = call i32 @with_exact(i32 23, i1 false)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a3, i32 %b3)
  %a4 = call i32 @with_disjoint(i32 3, i1 true)
  %b4 = call i32 @with_disjoint(i32 7, i1 false)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a4, i32 %b4)
  %a5 = call i32 @with_nneg(i8 5, i1 true)
  %b5 = call i32 @with_nneg(i8 -5, i1 false)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a5, i32 %b5)
  %a6 = call i32 @with_inbounds(ptr @buf, i64 4, i1 true)
  %b6 = call i32 @with_inbounds(ptr @buf, i64 %neg, i1 false)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a6, i32 %b6)
  %a7 = call i32 @with_nnan(double 2.0, i1 true)
  %b7 = call i32 @with_nnan(double 0x7FF8000000000000, i1 false)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a7, i32 %b7)
  %a8 = call i32 @with_range_md(ptr @small, i1 true)
  %b8 = call i32 @with_range_md(ptr @large, i1 false)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a8, i32 %b8)
  %a9 = call i32 @with_nonnull_md(ptr @some, i1 true)
  %b9 = call i32 @with_nonnull_md(ptr @none, i1 false)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a9, i32 %b9)
  %a10 = call i32 @with_range_attr(i32 16777216, i1 true)
  %b10 = call i32 @with_range_attr(i32 1, i1 false)
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %a10, i32 %b10)
  ret i32 0
}

!0 = !{i32 0, i32 4}
!1 = !{}
