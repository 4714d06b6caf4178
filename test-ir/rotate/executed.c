// RUN: %same tl-rotate %s
// RUN: %same 'tl-dce,tl-rotate<force>,tl-rotate<force>' %s
#include <stdio.h>
#define KEPT __attribute__((noinline))

KEPT int swapping(int n) {
  int x = 1, y = 2;
  while (n-- > 0) {
    int t = x;
    x = y;
    y = t + n;
  }
  return x * 100 + y + n;
}

KEPT int either(const int *a, int n) {
  int i = 0, sum = 0;
  while (i < n || a[i] % 4) sum += a[i++];
  return sum + i;
}

KEPT int both(const int *a, int n) {
  int i = 0, x = -1;
  while (i < n && (x = a[i]) != 5) i += x % 2 + 1;
  return x * 100 + i;
}

KEPT int nest(int n) {
  int sum = 0;
  for (int i = 0; printf("%d ", i) && i < n; i++)
    for (int j = i; j < n; j++) {
      if (sum > 60) return -j;
      sum += i * j;
    }
  return sum;
}

int main(void) {
  int a[] = {4, 3, 7, 8, 2, 5, 6, 11, 2, 12};
  for (int n = -1; n < 9; n++) printf("%d %d %d %d\n", swapping(n), either(a, n), both(a, n), nest(n));
}
