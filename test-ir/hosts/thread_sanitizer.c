// A load or store that a loop never reaches must not appear before or after it, where it would race.
// REQUIRES: llvm22
// RUN: env TIGHTLOOP_OPTIONS='tightloop<force>' %clang -O2 -fsanitize=thread -I%S/Inputs %s -o %t
// RUN: setarch -R %t 2>&1 | FileCheck %s
// RUN: clang -O2 -fsanitize=thread -Xclang -disable-llvm-passes -I%S/Inputs -S -emit-llvm %s -o - \
// RUN:   | %opt -passes='function(sroa),cgscc(inline),function(tightloop<force>),tsan-module,function(tsan)' -o %t.bc
// RUN: clang -c %t.bc -o %t.o && clang -fsanitize=thread %t.o -o %t
// RUN: setarch -R %t 2>&1 | FileCheck %s
//
// CHECK-NOT: ThreadSanitizer
// CHECK: 4950 1000
// CHECK-NOT: ThreadSanitizer
#include "kernels.h"
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

void out_of_bounds(long index) { abort(); }

long total;
struct slice shared;

__attribute__((noinline)) long scan(const struct slice *mine, long count) {
  long sum = 0;
  for (long i = 0; i < count; i++) {
    sum += AT(mine, i);
    if (AT(mine, i) < 0)
      total = AT(&shared, i);
  }
  return sum;
}

static void *writer(void *unused) {
  for (int i = 0; i < 1000; i++) {
    *(volatile long *)&total += 1;
    *(volatile unsigned long *)&shared.length = i;
  }
  return unused;
}

int main(int count, char **words) {
  long data[100];
  for (int i = 0; i < 100; i++)
    data[i] = i;
  pthread_t thread;
  pthread_create(&thread, 0, writer, 0);
  long sum = scan(&(struct slice){data, 100}, 99 + count);
  pthread_join(thread, 0);
  printf("%ld %ld\n", sum, total);
}
