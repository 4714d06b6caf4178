// Indices i / k and i >> s, with run-time k and s.
#include "../harness.h"

KERNEL void kernel(bytes out, bytes luma, bytes chroma, int n, int factor, int shift) {
  for (int i = 0; i < n; i++) AT(out, i) = AT(luma, i >> shift) + AT(chroma, i / factor);
}

static bytes luma, chroma, out;
static void setup(void) { luma = new_bytes(3000); chroma = new_bytes(cut(2000)); out = new_bytes(6000); }
static void run(void) { kernel(out, luma, chroma, opaque(6000), opaque(3), opaque(1)); }
