// What only a possible alias keeps in a loop leaves a copy of it.
// RUN: %clang -O2 -Rpass=tl-licm -fno-caret-diagnostics -c %s -o /dev/null 2>&1 | FileCheck %s --implicit-check-not=remark
// RUN: %clang -O2 -Rpass-missed=tl-licm -c %s -o /dev/null 2>&1 | FileCheck %s --check-prefix=DEAR
// RUN: env TIGHTLOOP_OPTIONS='tl-licm<force>' %clang -O2 -Rpass=tl-licm -c %s -o /dev/null 2>&1 | FileCheck %s --check-prefix=FORCED
// RUN: env TIGHTLOOP_OPTIONS='tl-licm<force>' %same clang %s
// RUN: %same 'tl-dce,tl-rotate,tl-licm<force>' %s
// RUN: %same clang %s
#include "../Inputs/checked.h"

struct image { int size; unsigned char *pixels; };

KEPT void brighten(struct image *image) {
  for (int i = 0; i < image->size; i++) // CHECK-DAG: :[[@LINE]]:{{.*}} load hoisted out of a copy
    image->pixels[i] &= 0xfc;           // CHECK-DAG: :[[@LINE]]:{{.*}} load hoisted out of a copy
}

KEPT void total(int *sum, const int *a, int n) {
  for (int i = 0; i < n; i++) *sum += a[i]; // CHECK-DAG: :[[@LINE]]:{{.*}} kept in a register in a copy
}

// No store may appear where there was none: `most` may be read-only.
KEPT void greatest(int *most, const int *a, int n) {
  for (int i = 0; i < n; i++)
    if (a[i] > *most) *most = a[i]; // FORCED: :[[@LINE]]:{{.*}} kept in a register in a copy
}

// Near miss: one store is a small part of a loop that stays scalar.
KEPT void mix(float *sum, const float *a, int n) {
  for (int i = 0; i < n; i++) // DEAR: :[[@LINE]]:{{.*}} the test would cost more than it saves
    *sum = *sum / a[i] + a[i] / 3;
}

// Near miss: nothing bounds the addresses that are written.
KEPT void scatter(struct image *image, const long *places, int n) {
  for (int i = 0; i < n; i++) image->pixels[places[i]] = 1;
}

static const int large = 1000;
static const long places[] = {3, 1, 4};
static struct { unsigned char before[8]; struct image image; } inside;

int main(void) {
  EACH(n, 0, 11) EACH(x, 0, 12) {
    struct image image = {n, T + x};
    TRY(brighten(&image));
    TRY(scatter(&image, places, n % 4));
    // The ninth store lowers the size.
    inside.image = (struct image){n, inside.before};
    inside.before[x % 8] = 0xff;
    TRY(brighten(&inside.image));
    printf("%d %d\n", inside.image.size, inside.before[x % 8]);
    TRY(total(A + x, A + 1, n));
    TRY(greatest(A + x, A + 1, n));
    TRY(greatest((int *)&large, A, n));
  }
}
