; Landing pads and Windows funclets in, around and at the head of loops.
; RUN: %survives %s

declare void @fail(i64) noreturn
declare i64 @work(i64)
declare void @throw(i64) noreturn
declare i32 @__gxx_personality_v0(...)
declare i32 @__CxxFrameHandler3(...)

define void @shared_pad(ptr %p, i64 %n, i64 %length, ptr noalias %total) personality ptr @__gxx_personality_v0 {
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
  %old = load i64, ptr %total
  %sum = add i64 %old, %i
  store i64 %sum, ptr %total
  %index = invoke i64 @work(i64 %i) to label %second unwind label %pad
second:
  %fits = icmp ult i64 %index, %length
  br i1 %fits, label %latch, label %throwing
throwing:
  invoke void @throw(i64 %index) to label %failed unwind label %pad
pad:
  %seen = phi i64 [ %i, %body ], [ %index, %throwing ]
  %thrown = landingpad {ptr, i32} cleanup
  store i64 %seen, ptr %p
  resume {ptr, i32} %thrown
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @invoke_is_the_latch(ptr %p, i64 %length) personality ptr @__gxx_personality_v0 {
entry:
  %first = invoke i64 @work(i64 0) to label %loop unwind label %retry
loop:
  %i = phi i64 [ %first, %entry ], [ %next, %latch ]
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %latch, label %failed
latch:
  %next = invoke i64 @work(i64 %i) to label %loop unwind label %retry
retry:
  %tries = phi i64 [ 0, %entry ], [ 1, %latch ], [ %more, %again ]
  %thrown = landingpad {ptr, i32} catch ptr null
  %few = icmp ult i64 %tries, %length
  br i1 %few, label %again, label %failed
again:
  %more = add i64 %tries, 1
  %limit = load i64, ptr %p
  %unused = invoke i64 @work(i64 %limit) to label %exit unwind label %retry
failed:
  call void @fail(i64 0)
  unreachable
exit:
  ret void
}

define void @catch_inside(ptr %p, i64 %n, i64 %length, ptr noalias %total) personality ptr @__CxxFrameHandler3 {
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
  store i64 %i, ptr %total
  %result = invoke i64 @work(i64 %i) to label %latch unwind label %dispatch
dispatch:
  %switch = catchswitch within none [label %handler] unwind to caller
handler:
  %catch = catchpad within %switch [ptr null, i32 64, ptr null]
  %square = mul i64 %n, %n
  %ignored = call i64 @work(i64 %square) ["funclet"(token %catch)]
  catchret from %catch to label %latch
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @catch_outside(ptr %p, i64 %n, i64 %length, ptr noalias %total) personality ptr @__CxxFrameHandler3 {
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
  store i64 %i, ptr %total
  %triple = mul i64 %i, 3
  %result = invoke i64 @work(i64 %i) to label %latch unwind label %dispatch
dispatch:
  %switch = catchswitch within none [label %handler] unwind to caller
handler:
  %catch = catchpad within %switch [ptr null, i32 64, ptr null]
  store i64 %triple, ptr %p
  catchret from %catch to label %exit
latch:
  %next = add nuw i64 %i, 1
  br label %loop
failed:
  call void @fail(i64 %i)
  unreachable
exit:
  ret void
}

define void @loop_in_clean_up(ptr %p, i64 %n, i64 %length) personality ptr @__CxxFrameHandler3 {
entry:
  %result = invoke i64 @work(i64 %n) to label %exit unwind label %clean
clean:
  %pad = cleanuppad within none []
  br label %loop
loop:
  %i = phi i64 [ 0, %clean ], [ %next, %latch ]
  %inside = icmp ult i64 %i, %length
  br i1 %inside, label %latch, label %failed
latch:
  %scaled = mul i64 %i, %n
  %part = udiv i64 %scaled, %length
  %ignored = call i64 @work(i64 %part) ["funclet"(token %pad)]
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
failed:
  call void @fail(i64 %i) ["funclet"(token %pad)]
  unreachable
done:
  cleanupret from %pad unwind to caller
exit:
  ret void
}
