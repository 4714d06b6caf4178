// A branch-free merge: three cursors, of which two advance conditionally.
#include "../harness.h"

KERNEL int kernel(words out, words a, int na, words b, int nb) {
  int i = 0, j = 0, k = 0;
  while (i < na && j < nb) {
    uint32_t x = AT(a, i), y = AT(b, j);
    AT(out, k++) = x <= y ? x : y;
    i += x <= y;
    j += x > y;
  }
  return k;
}

static words a, b, out;
static words rising(long length) {
  words w = new_words(length);
  for (int i = 1; i < w.length; i++) w.data[i] += w.data[i - 1];
  return w;
}
static void setup(void) { a = rising(1500); b = rising(1500); out = new_words(cut(3000)); }
static void run(void) { result += kernel(out, a, opaque(1500), b, opaque(1500)); }
