; Vectors as counters, addresses, divisors and accumulators.
; RUN: %survives %s

declare void @fail(i64) noreturn
declare <4 x i32> @llvm.masked.gather.v4i32.v4p0(<4 x ptr>, i32, <4 x i1>, <4 x i32>)
declare void @llvm.masked.store.v4i32.p0(<4 x i32>, ptr, i32, <4 x i1>)
declare {<4 x i32>, <4 x i1>} @llvm.sadd.with.overflow.v4i32(<4 x i32>, <4 x i32>)
declare <4 x i32> @llvm.umin.v4i32(<4 x i32>, <4 x i32>)

define void @counter(ptr %p, i64 %n, i64 %length, <4 x i32> %step, <4 x i32> %divisor) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %v = phi <4 x i32> [ <i32 0, i32 1, i32 poison, i32 3>, %entry ], [ %v.next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %scaled = mul nsw <4 x i32> %v, %step
  %quotient = sdiv <4 x i32> %scaled, %divisor
  %rest = urem <4 x i32> %v, <i32 3, i32 3, i32 3, i32 3>
  %least = call <4 x i32> @llvm.umin.v4i32(<4 x i32> %quotient, <4 x i32> %rest)
  %both = call {<4 x i32>, <4 x i1>} @llvm.sadd.with.overflow.v4i32(<4 x i32> %least, <4 x i32> %step)
  %mask = extractvalue {<4 x i32>, <4 x i1>} %both, 1
  %at = getelementptr inbounds <4 x i32>, ptr %p, i64 %i
  call void @llvm.masked.store.v4i32.p0(<4 x i32> %least, ptr %at, i32 4, <4 x i1> %mask)
  %v.next = add nsw <4 x i32> %v, %step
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

define void @addresses(ptr %p, i64 %n, i64 %length, <4 x ptr> %bases, ptr %total) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %ps = phi <4 x ptr> [ %bases, %entry ], [ %ps.next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %spread = getelementptr i32, ptr %p, <4 x i64> <i64 0, i64 1, i64 2, i64 3>
  %moved = getelementptr inbounds i32, <4 x ptr> %spread, i64 %i
  %differ = icmp ne <4 x ptr> %moved, %ps
  %got = call <4 x i32> @llvm.masked.gather.v4i32.v4p0(<4 x ptr> %moved, i32 4, <4 x i1> %differ, <4 x i32> zeroinitializer)
  %old = load <4 x i32>, ptr %total
  %sum = add <4 x i32> %old, %got
  %kept = select <4 x i1> %differ, <4 x i32> %sum, <4 x i32> %old
  store <4 x i32> %kept, ptr %total
  store <4 x i1> %differ, ptr %p
  %ps.next = getelementptr i8, <4 x ptr> %ps, i64 4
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

define void @reinterpreted(ptr %p, i64 %n, i64 %length, <2 x i32> %pair) {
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
  %whole = bitcast <2 x i32> %pair to i64
  %index = add i64 %i, %whole
  %halves = bitcast i64 %index to <2 x i32>
  %low = extractelement <2 x i32> %halves, i64 %i
  %swapped = shufflevector <2 x i32> %pair, <2 x i32> poison, <2 x i32> <i32 1, i32 0>
  %same = shufflevector <2 x i32> %pair, <2 x i32> poison, <2 x i32> <i32 0, i32 1>
  %sum = add <2 x i32> %swapped, %same
  %at = getelementptr <2 x i32>, ptr %p, i32 %low, i64 1
  store <2 x i32> %sum, ptr %at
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
