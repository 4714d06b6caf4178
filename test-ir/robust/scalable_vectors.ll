; Types whose size is not known until run time.
; RUN: %survives %s

declare void @fail(i64) noreturn
declare i64 @llvm.vscale.i64()

define void @stride(ptr %p, i64 %n, i64 %length, ptr %total) {
entry:
  %slot = alloca <vscale x 4 x i32>
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %q = phi ptr [ %p, %entry ], [ %q.next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %check, label %exit
check:
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %body, label %failed
body:
  %at = getelementptr inbounds <vscale x 4 x i32>, ptr %p, i64 %i
  %v = load <vscale x 4 x i32>, ptr %at
  %old = load <vscale x 4 x i32>, ptr %total
  %sum = add <vscale x 4 x i32> %old, %v
  store <vscale x 4 x i32> %sum, ptr %total
  store <vscale x 4 x i32> %sum, ptr %slot
  %second = getelementptr i32, ptr %slot, i64 1
  %word = load i32, ptr %second
  store i32 %word, ptr %q
  %q.next = getelementptr <vscale x 4 x i32>, ptr %q, i64 1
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

define void @by_vscale(ptr %p, i64 %n, i64 %length, ptr %from) {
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
  %scale = call i64 @llvm.vscale.i64()
  %index = mul nuw i64 %i, %scale
  %fits = icmp ult i64 %index, %length
  br i1 %fits, label %copy, label %failed
copy:
  %v = load <vscale x 2 x i64>, ptr %from
  %at = getelementptr i64, ptr %p, i64 %index
  store <vscale x 2 x i64> %v, ptr %at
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
