; Pointers that are narrow, wider than their offsets, or not integers at all.
; RUN: %survives %s

target datalayout = "e-p1:16:16-p2:128:128:128:32-p3:64:64-ni:3"

declare void @fail(i64) noreturn

define void @narrow(ptr addrspace(1) %from, ptr addrspace(1) %end, ptr addrspace(1) %size, ptr %flat) {
entry:
  br label %loop
loop:
  %p = phi ptr addrspace(1) [ %from, %entry ], [ %p.next, %latch ]
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %length = load i64, ptr addrspace(1) %size
  %inside = icmp ult i64 %i, %length
  %before = icmp ult ptr addrspace(1) %p, %end
  %both = and i1 %inside, %before
  br i1 %both, label %latch, label %failed
latch:
  %triple = mul nsw i64 %i, 3
  %at = getelementptr inbounds i32, ptr addrspace(1) %from, i64 %triple
  store i32 1, ptr addrspace(1) %at
  %cast = addrspacecast ptr addrspace(1) %p to ptr
  %other = getelementptr i32, ptr %flat, i64 %i
  store ptr %cast, ptr %other
  %p.next = getelementptr inbounds i32, ptr addrspace(1) %p, i16 1
  %next = add nuw nsw i64 %i, 1
  %more = icmp ne ptr addrspace(1) %p.next, %end
  br i1 %more, label %loop, label %exit
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @fat(ptr addrspace(2) %from, ptr addrspace(2) %end, ptr addrspace(2) %size, ptr %flat) {
entry:
  br label %loop
loop:
  %p = phi ptr addrspace(2) [ %from, %entry ], [ %p.next, %latch ]
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %length = load i64, ptr addrspace(2) %size
  %inside = icmp ult i64 %i, %length
  %before = icmp ult ptr addrspace(2) %p, %end
  %both = and i1 %inside, %before
  br i1 %both, label %latch, label %failed
latch:
  %triple = mul nsw i64 %i, 3
  %at = getelementptr inbounds i32, ptr addrspace(2) %from, i64 %triple
  store i32 1, ptr addrspace(2) %at
  %cast = addrspacecast ptr addrspace(2) %p to ptr
  %other = getelementptr i32, ptr %flat, i64 %i
  store ptr %cast, ptr %other
  %p.next = getelementptr inbounds i32, ptr addrspace(2) %p, i32 1
  %next = add nuw nsw i64 %i, 1
  %more = icmp ne ptr addrspace(2) %p.next, %end
  br i1 %more, label %loop, label %exit
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @collected(ptr addrspace(3) %from, ptr addrspace(3) %end, ptr addrspace(3) %size, ptr %flat) {
entry:
  br label %loop
loop:
  %p = phi ptr addrspace(3) [ %from, %entry ], [ %p.next, %latch ]
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %length = load i64, ptr addrspace(3) %size
  %inside = icmp ult i64 %i, %length
  %before = icmp ult ptr addrspace(3) %p, %end
  %both = and i1 %inside, %before
  br i1 %both, label %latch, label %failed
latch:
  %triple = mul nsw i64 %i, 3
  %at = getelementptr inbounds i32, ptr addrspace(3) %from, i64 %triple
  store i32 1, ptr addrspace(3) %at
  %cast = addrspacecast ptr addrspace(3) %p to ptr
  %other = getelementptr i32, ptr %flat, i64 %i
  store ptr %cast, ptr %other
  %p.next = getelementptr inbounds i32, ptr addrspace(3) %p, i64 1
  %next = add nuw nsw i64 %i, 1
  %more = icmp ne ptr addrspace(3) %p.next, %end
  br i1 %more, label %loop, label %exit
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}
