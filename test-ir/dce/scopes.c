// Jumps out of scopes and short circuits, which reach the pass as branches on merged flags.
// RUN: %same tl-dce %s
#include <stdio.h>

__attribute__((noinline)) int walk(const int *a, int n, int stop) {
  int sum = 0;
  for (int i = 0; i < n && (a[i] != stop || i == 0); i++) {
    int x = a[i] * 1 + 0;
    if (x % 3 == 0) continue;
    for (int j = 0; j < x; j++) {
      int y = (x + j) - j;
      if (y + j == 9) break;
      if (sum > 150) return -sum;
      sum += y;
    }
    if (x == n) break;
  }
  return sum;
}

int main(void) {
  int a[] = {4, 3, 7, 1, 8, 5, 6, 11, 2};
  for (int n = 0; n <= 9; n++)
    for (int stop = 0; stop < 9; stop++) printf("%d\n", walk(a, n, stop));
}
