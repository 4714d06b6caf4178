// An invariant test for a zero divisor, which shares its failure block with the bounds checks.
#include "../harness.h"

KERNEL void kernel(floats out, floats in, int n, float total) {
  for (int i = 0; i < n; i++) {
#ifndef UNCHECKED
    if (i >= in.length) goto fail;
    if (in.data[i] > 0 && total == 0) goto fail;
    if (i >= out.length) goto fail;
#endif
    out.data[i] = in.data[i] > 0 ? in.data[i] / total : 0;
  }
  return;
#ifndef UNCHECKED
fail:
  out_of_bounds(-1, n);
#endif
}

static floats in, out;
static void setup(void) { in = new_floats(3000); out = new_floats(cut(3000)); }
static void run(void) { kernel(out, in, opaque(3000), opaque(977)); }
