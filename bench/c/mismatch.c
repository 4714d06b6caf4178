// A bound beyond the lengths, in a loop that a difference normally ends early.
#include "../harness.h"

KERNEL int kernel(bytes a, int from, bytes b, int limit) {
  int i = 0;
  while (i < limit && AT(a, from + i) == AT(b, i)) i++;
  return i;
}

static bytes a, b;
static void setup(void) {
  a = new_bytes(5003);
  b = new_bytes(cut(5000));
  for (int i = 0; i < b.length; i++) b.data[i] = a.data[3 + i] + (i == 4990);
}
static void run(void) { result += kernel(a, opaque(3), b, opaque(1 << 30)); }
