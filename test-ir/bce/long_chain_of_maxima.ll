; The window of this loop is the least of many counts. Each level of that chain was evaluated twice
; for the one above, so the pass ran for minutes.
; RUN: prlimit --cpu=20 %opt -passes=tl-bce -disable-output %s
; RUN: %refine 'tl-bce<force>' %s
declare void @fail() noreturn nounwind
declare {i8, i1} @llvm.smul.with.overflow.i8(i8, i8)
declare {i8, i1} @llvm.sadd.with.overflow.i8(i8, i8)

define void @case_cursors(ptr %choice, i8 noundef %size, i8 noundef %start, i8 noundef %step) {
entry:
  %wide = sext i8 %step to i64
  %scale = sdiv i8 %size, 4
  %flag = getelementptr i8, ptr %choice, i64 %wide
  br label %loop
loop:
  %high = phi i8 [ %start, %entry ], [ %high.next, %latch ]
  %low = phi i8 [ 0, %entry ], [ %low.next, %latch ]
  %row.pair = call {i8, i1} @llvm.smul.with.overflow.i8(i8 %low, i8 %scale)
  %row = extractvalue {i8, i1} %row.pair, 0
  %row.over = extractvalue {i8, i1} %row.pair, 1
  br i1 %row.over, label %failed, label %second
second:
  %sum.pair = call {i8, i1} @llvm.sadd.with.overflow.i8(i8 %row, i8 %high)
  %sum = extractvalue {i8, i1} %sum.pair, 0
  %sum.over = extractvalue {i8, i1} %sum.pair, 1
  br i1 %sum.over, label %failed, label %third
third:
  %after = add i8 %sum, 1
  %index.pair = call {i8, i1} @llvm.smul.with.overflow.i8(i8 %after, i8 %start)
  %index = extractvalue {i8, i1} %index.pair, 0
  %index.over = extractvalue {i8, i1} %index.pair, 1
  br i1 %index.over, label %failed, label %fourth
fourth:
  %lower.pair = call {i8, i1} @llvm.sadd.with.overflow.i8(i8 %high, i8 -1)
  %lower = extractvalue {i8, i1} %lower.pair, 0
  %lower.over = extractvalue {i8, i1} %lower.pair, 1
  br i1 %lower.over, label %failed, label %choose
choose:
  %rises = load volatile i1, ptr %flag
  br i1 %rises, label %rise, label %fall
fall:
  %fallen = add nsw i8 %high, -1
  br label %latch
rise:
  %risen.pair = call {i8, i1} @llvm.sadd.with.overflow.i8(i8 %low, i8 %step)
  %risen = extractvalue {i8, i1} %risen.pair, 0
  %risen.over = extractvalue {i8, i1} %risen.pair, 1
  br i1 %risen.over, label %failed, label %latch
latch:
  %high.next = phi i8 [ %fallen, %fall ], [ %high, %rise ]
  %low.next = phi i8 [ %low, %fall ], [ %risen, %rise ]
  %more = icmp slt i8 %low.next, %high.next
  br i1 %more, label %loop, label %exit
failed:
  call void @fail()
  unreachable
exit:
  ret void
}
