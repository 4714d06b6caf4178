// A coroutine before it is split, with a checked loop around a suspension point.
// RUN: clang++ -std=c++20 -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o - \
// RUN:   | opt -passes='coro-early,function(sroa)' -S -o %t.ll
// RUN: %survives %t.ll
// RUN: %same clang %s -std=c++20
// RUN: %same 'tightloop<force>' %s -std=c++20
#include <coroutine>
#include <cstdio>
#include <cstdlib>

struct Numbers {
  struct promise_type {
    long value;
    Numbers get_return_object() { return {std::coroutine_handle<promise_type>::from_promise(*this)}; }
    std::suspend_always initial_suspend() { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    std::suspend_always yield_value(long next) {
      value = next;
      return {};
    }
    void return_void() {}
    void unhandled_exception() {}
  };
  std::coroutine_handle<promise_type> handle;
};

// The caller changes the length and the data between two resumptions.
Numbers every_third(const long *data, const long *length, long count) {
  for (long i = 0; i < count; i++) {
    if (3 * i >= *length) {
      printf("index %ld\n", 3 * i);
      exit(0);
    }
    co_yield data[3 * i] + data[0];
  }
}

int main() {
  long data[30] = {}, length = 30;
  auto handle = every_third(data, &length, 10).handle;
  for (handle(); !handle.done(); handle()) {
    printf("%ld\n", handle.promise().value);
    data[0] += length--;
  }
}
