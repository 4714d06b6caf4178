// A bisection on signed, inclusive bounds.
#include "../harness.h"

KERNEL int kernel(words table, int n, uint32_t key) {
  int low = 0, high = n - 1;
  while (low <= high) {
    int middle = (low + high) / 2;
    if (AT(table, middle) < key) low = middle + 1;
    else high = middle - 1;
  }
  return low;
}

static words table;
static void setup(void) {
  table = new_words(cut(1000));
  for (int i = 0; i < table.length; i++) table.data[i] = 3 * i;
}
static void run(void) {
  for (uint32_t key = 0; key < 3000; key += 17) result += kernel(table, opaque(1000), key);
}
