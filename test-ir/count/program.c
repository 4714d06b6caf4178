// A counting build records its guards, loops and kept checks: from threads, from a shared library,
// and over several runs.
// RUN: rm -rf %t && mkdir %t && cd %t && export TIGHTLOOP_OPTIONS='tightloop<count>'
// RUN: %clang -O2 -g -DLIBRARY -shared -fPIC %s -o libgather.so
// RUN: %clang -O2 -g -pthread %s ./libgather.so -o program
// RUN: ./program && python3 %S/Inputs/sum.py tightloop.counts | FileCheck %s
// RUN: ./program && python3 %S/Inputs/sum.py tightloop.counts | FileCheck %s --check-prefix=TWICE
// RUN: env TIGHTLOOP_COUNTS=no/such/file ./program 2>&1 | FileCheck %s --check-prefix=UNWRITABLE
// TWICE: runs=4000000.
// UNWRITABLE: no/such/file: No such file

// Both kinds of LTO count each thing once.
// RUN: %clang -O2 -g -pthread -flto=full -fuse-ld=lld -Wl,--load-pass-plugin=%plugin -DLIBRARY -DMAIN %s -o full
// RUN: env TIGHTLOOP_COUNTS=full.counts ./full && python3 %S/Inputs/sum.py full.counts | FileCheck %s
// RUN: %clang -O2 -g -pthread -flto=thin -fuse-ld=lld -Wl,--load-pass-plugin=%plugin -DLIBRARY -DMAIN %s -o thin
// RUN: env TIGHTLOOP_COUNTS=thin.counts ./thin && python3 %S/Inputs/sum.py thin.counts | FileCheck %s

// The choices are those of an ordinary build, and an audit's tests are no checks.
// RUN: %clang -O2 -c -Rpass=tl- -Rpass-missed=tl- -DLIBRARY -DMAIN %s 2> counted
// RUN: env TIGHTLOOP_OPTIONS= %clang -O2 -c -Rpass=tl- -Rpass-missed=tl- -DLIBRARY -DMAIN %s 2>&1 | diff - counted
// RUN: env TIGHTLOOP_OPTIONS='tightloop<count;audit>' %clang -O2 -g -pthread -DLIBRARY -DMAIN %s -o audited
// RUN: env TIGHTLOOP_COUNTS=audited.counts ./audited && python3 %S/Inputs/sum.py audited.counts | FileCheck %s
#include <pthread.h>
#include <setjmp.h>
#include <stdlib.h>

#define KEPT __attribute__((noinline, weak))
int gather(const int *a, size_t length, const unsigned *at, size_t n);

#ifdef LIBRARY
KEPT int gather(const int *a, size_t length, const unsigned *at, size_t n) {
  int sum = 0;
  // CHECK-DAG: loop gather [[@LINE+1]] only entries=20000 iterations=2000000.
  for (size_t i = 0; i < n; i++) {
    // CHECK-DAG: check gather [[@LINE+1]] only IndexFromData runs=2000000.
    if (at[i] >= length) abort();
    sum += a[at[i]];
  }
  return sum;
}
#endif

#if !defined(LIBRARY) || defined(MAIN)
static jmp_buf back;

KEPT void fill(int *a, size_t length, size_t n) {
  // CHECK-DAG: guard fill [[@LINE+3]] exact true=20000 false=1.
  // CHECK-DAG: loop fill [[@LINE+2]] fast entries=20000 iterations=2000000.
  // CHECK-DAG: loop fill [[@LINE+1]] original entries=1 iterations=26.
  for (size_t i = 0; i < n; i++) {
    // CHECK-DAG: check fill [[@LINE+1]] original runs=26.
    if (2 * i >= length) longjmp(back, 1);
    a[2 * i] = 1;
  }
}

static void *work(void *result) {
  int a[200] = {0};
  unsigned at[100] = {0};
  for (int round = 0; round < 5000; round++) {
    fill(a, 200, 100);
    gather(a, 200, at, 100);
  }
  return result;
}

int main(void) {
  pthread_t threads[4];
  for (int t = 0; t < 4; t++) pthread_create(threads + t, 0, work, 0);
  for (int t = 0; t < 4; t++) pthread_join(threads[t], 0);
  static int a[50];
  if (!setjmp(back)) fill(a, 50, 100);
  exit(0);
}
#endif
