; A load with an alignment of 1 does not show that one with 2^32 can be made early.
; RUN: %refine 'tl-licm<force>' %s
define void @case(ptr %p, ptr %a, i64 %n, i1 %c) {
e: br label %h
h: %i = phi i64 [0,%e],[%j,%l]
 br i1 %c, label %x1, label %x2
x1: %v = load i32, ptr %p, align 4294967296
 br label %l
x2: %w = load i32, ptr %p, align 1
 br label %l
l: %u = phi i32 [%v,%x1],[%w,%x2]
 %g = getelementptr inbounds i32, ptr %a, i64 %i
 store i32 %u, ptr %g, align 1
 %j = add nuw i64 %i, 1
 %m = icmp ult i64 %j, %n
 br i1 %m, label %h, label %x
x: ret void
}
