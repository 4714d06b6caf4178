// A larger copy has to gain more, and modest gains share a smaller budget than great ones.
// RUN: %clang -O2 -c -o /dev/null -Rpass=tl-bce -Rpass-missed=tl-bce -fno-caret-diagnostics %s 2>&1 \
// RUN:   | FileCheck %s
_Noreturn void fail(unsigned long);
#define AT(i) a[(i) < length ? (i) : (fail(i), 0)]
#define MIX(i) h = ((h >> 3 ^ h) * AT(i) + (h >> 7)) >> 1
#define FOUR(step, i) step(i), step(i + 1), step(i + 2), step(i + 3)
#define LOOP(body) for (unsigned long i = *from++; i < n; i++) body
#define PARAMETERS unsigned *a, unsigned long length, unsigned long *from, unsigned long n, unsigned h

unsigned small(PARAMETERS) {
  // CHECK: :[[@LINE+1]]:{{.*}} loop versioned
  LOOP(MIX(i));
  return h;
}

unsigned large(PARAMETERS) {
  // CHECK: :[[@LINE+1]]:{{.*}} small part of the work
  LOOP((FOUR(MIX, i), FOUR(MIX, i + 4), FOUR(MIX, i + 8)));
  return h;
}

#define TWENTY(s) s s s s s s s s s s s s s s s s s s s s
unsigned modest(PARAMETERS) {
  // CHECK: :[[@LINE+1]]:{{.*}} used up its budget
  TWENTY(LOOP(MIX(i));)
  return h;
}

// CHECK-NOT: :[[@LINE+3]]:{{.*}} used up its budget
// CHECK-COUNT-20: :[[@LINE+2]]:{{.*}} loop versioned
void great(PARAMETERS) {
  TWENTY(LOOP(AT(i) += h);)
}
