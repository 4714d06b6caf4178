// Neither a reciprocal nor a guard may need a run-time library that the original does not.
// RUN: %clang -O2 --target=bpf -S %s -o - | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<force>' %clang -O2 --target=bpf -S %s -o - | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<force>' %clang -O2 --target=i686-linux -S %s -o - | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<force>' %clang -O2 --target=riscv32 -march=rv32im -S %s -o - | FileCheck %s
// RUN: env TIGHTLOOP_OPTIONS='tightloop<force>' %clang -O2 --target=aarch64 -S %s -o - | FileCheck %s
// RUN: %clang -O2 --target=bpf -S %s -o /dev/null -Rpass=tl-bce 2>&1 | FileCheck %s --check-prefix=BPF
// BPF: loop versioned
// CHECK-NOT: {{__u?(div|mod|mul)}}
// CHECK:     scale:
// CHECK-NOT: {{__u?(div|mod|mul)}}
__attribute__((noreturn)) void fail(void);

void scale(unsigned long *a, long n, unsigned long d) {
  for (long i = 0; i < n; i++) a[i] /= d;
}

void narrow(unsigned *a, long n, unsigned d) {
  for (long i = 0; i < n; i++) a[i] /= d;
}

// The trip count is a quotient.
void strided(char *a, int length, int n, int step) {
  for (int i = 0; i < n; i += step) {
    if (i + 7 >= length) fail();
    a[i + 7] = 1;
  }
}
