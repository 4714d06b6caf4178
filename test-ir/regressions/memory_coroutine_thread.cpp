// Two calls of __errno_location() differ across a suspension.
// RUN: %raw -std=c++20 -pthread %s | %opt -passes='function(sroa,tl-cse)' -S -o %t.ll
// RUN: clang++ -w -std=c++20 -pthread %t.ll -o %t && %t | FileCheck %s
// CHECK: errno on the new thread: 2
#include <cerrno>
#include <coroutine>
#include <cstdio>
#include <thread>
struct Task { struct promise_type {
  Task get_return_object() { return {}; }
  std::suspend_never initial_suspend() { return {}; }
  std::suspend_never final_suspend() noexcept { return {}; }
  void return_void() {} void unhandled_exception() {} }; };
std::coroutine_handle<> parked;
struct Park { bool await_ready() { return false; } void await_suspend(std::coroutine_handle<> h) { parked = h; } void await_resume() {} };
Task run() { errno = 1; co_await Park{}; printf("errno on the new thread: %d\n", errno); }
int main() { run(); std::thread([] { errno = 2; parked.resume(); }).join(); }
