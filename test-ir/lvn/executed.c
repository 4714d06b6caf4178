// Addresses that look alike, and stores that overlap in part.
// RUN: %same tl-lvn %s -fno-strict-aliasing
// RUN: %same tl-cse %s -fno-strict-aliasing
#include <stdio.h>
#define KEPT __attribute__((noinline))

KEPT int wrapping(int *a, unsigned char i) {
  unsigned char next = i + 1;
  a[next] = 7;
  return a[i + 1] * 10 + a[next];
}

KEPT int partial(int *a, int k, int c) {
  int x = a[1];
  if (c) ((char *)a)[7] = 1;
  int y = a[1];
  if (c) ((char *)a)[8] = 2;
  int z = a[1];
  ((char *)a)[k] = 3;
  return x + 3 * y + 5 * z + 7 * a[1];
}

int main(void) {
  static int a[257];
  printf("%d\n", wrapping(a, 3));
  printf("%d\n", wrapping(a, 255));
  for (int k = 0; k < 20; k++) {
    int b[3] = {10, 20, 30};
    printf("%d\n", partial(b, k / 2, k % 2));
  }
}
