// Sorting: insertion sort over shrinking gaps.
#include "../harness.h"

#include <string.h>

KERNEL void sort(uint32_t *a, int n) {
  for (int gap = 40; gap > 0; gap /= 3)
    for (int i = gap; i < n; i++) {
      uint32_t moving = a[i];
      int j = i;
      for (; j >= gap && a[j - gap] > moving; j -= gap) a[j] = a[j - gap];
      a[j] = moving;
    }
}

static words keys, sorted;
static void setup(void) { keys = new_words(400); sorted = new_words(400); }
static void run(void) {
  memcpy(sorted.data, keys.data, keys.length * sizeof *keys.data);
  sort(sorted.data, sorted.length);
}
