// Sorting: heapsort.
#include "../harness.h"

#include <string.h>

static void sift(uint32_t *a, int root, int end) {
  while (2 * root + 1 < end) {
    int child = 2 * root + 1;
    if (child + 1 < end && a[child] < a[child + 1]) child++;
    if (a[root] >= a[child]) return;
    uint32_t held = a[root];
    a[root] = a[child];
    a[child] = held;
    root = child;
  }
}

KERNEL void sort(uint32_t *a, int n) {
  for (int root = n / 2 - 1; root >= 0; root--) sift(a, root, n);
  for (int end = n - 1; end > 0; end--) {
    uint32_t greatest = a[0];
    a[0] = a[end];
    a[end] = greatest;
    sift(a, 0, end);
  }
}

static words keys, sorted;
static void setup(void) { keys = new_words(400); sorted = new_words(400); }
static void run(void) {
  memcpy(sorted.data, keys.data, keys.length * sizeof *keys.data);
  sort(sorted.data, sorted.length);
}
