// Each check that stays says why, at its own line.
// RUN: %raw -g %s | %opt -passes='sroa,tl-dce,tl-bce<min-gain=12>' %remarks 2>&1 | FileCheck %s --implicit-check-not=versioned
_Noreturn void fail(long);
unsigned next(void);
void work(void);
#define CHECKED(i) ({ unsigned at = (i); if (at >= length) fail(at); a[at] += 1; })

void from_call(int *a, unsigned length, int n) {
  for (int i = 0; i < n; i++) CHECKED(next()); // CHECK: :[[@LINE]]:{{.*}} the result of a call
}

void doubling(int *a, unsigned length, int n, unsigned at0) {
  for (int i = 0; i < n; i++, at0 = at0 * 3 + 1) CHECKED(at0); // CHECK: :[[@LINE]]:{{.*}} no bounded step
}

void scrambled(int *a, unsigned length, unsigned n, unsigned key) {
  for (unsigned i = 0; i < n; i++) CHECKED(i ^ key); // CHECK: :[[@LINE]]:{{.*}} gives it no bound
}

void floating(float *a, int n) {
  for (int i = 0; i < n; i++)
    if (a[i] < 0) fail(i); // CHECK: :[[@LINE]]:{{.*}} not a comparison of integers
}

void never(int *a, int n) {
  for (int i = 0; i < n; i++) {
    if (i - 1 < 0) fail(i); // CHECK: :[[@LINE]]:{{.*}} it would fail for some of the values
    a[i] = 0;
  }
}

void wide(int *a, __int128 length, __int128 n) {
  for (__int128 i = 0; i < n; i++)
    if (i >= length) fail(i); // CHECK: :[[@LINE]]:{{.*}} too involved or too wide
}

void short_loop(int *a, unsigned length, unsigned from, unsigned step) {
  for (unsigned i = 0; i < 1; i++) CHECKED(from + i * step); // CHECK: :[[@LINE]]:{{.*}} too short to repay
}

void busy(int *a, unsigned length, unsigned n) {
  for (unsigned i = 0; i < n; i++) CHECKED(i), work(); // CHECK: :[[@LINE]]:{{.*}} a small part of the work
}

__attribute__((cold)) void cold(int *a, unsigned length, unsigned n) {
  for (unsigned i = 0; i < n; i++) CHECKED(i); // CHECK: :[[@LINE]]:{{.*}} {{is cold|optimised for size}}
}

__attribute__((minsize)) void small(int *a, unsigned length, unsigned n) {
  for (unsigned i = 0; i < n; i++) CHECKED(i); // CHECK: :[[@LINE]]:{{.*}} optimised for size
}

__attribute__((noduplicate)) void once(void);
void pinned(int *a, unsigned length, unsigned n) {
  for (unsigned i = 0; i < n; i++) CHECKED(i), once(); // CHECK: :[[@LINE]]:{{.*}} cannot be copied
}
