// Two cursors with run-time steps of opposite signs, under a != exit.
#include "../harness.h"

KERNEL uint32_t kernel(words x, int ix, int incx, words y, int iy, int incy, int n) {
  uint32_t sum = 0;
  for (; n != 0; n--, ix += incx, iy += incy) sum += AT(x, ix) * AT(y, iy);
  return sum;
}

static words x, y;
static void setup(void) { x = new_words(cut(4000)); y = new_words(2000); }
static void run(void) { result += kernel(x, opaque(0), opaque(2), y, opaque(1999), opaque(-1), opaque(2000)); }
