// Signed data divided by an invariant. -DUNCHECKED is the reduced form.
#include "../harness.h"

KERNEL void kernel(int32_t *out, const int32_t *in, int n, int32_t divisor) {
#ifndef UNCHECKED
  for (int i = 0; i < n; i++) out[i] = in[i] / divisor;
#else
  uint32_t size = abs(divisor); // This form needs size >= 2.
  int bits = 32 - __builtin_clz(size - 1);
  int32_t magic = ((uint64_t)1 << (31 + bits)) / size + 1, sign = divisor >> 31;
  for (int i = 0; i < n; i++) {
    int32_t high = in[i] + (int32_t)((int64_t)magic * in[i] >> 32);
    out[i] = (((high >> (bits - 1)) - (in[i] >> 31)) ^ sign) - sign;
  }
#endif
}

static words in, out;
static void setup(void) {
  in = new_words(3000);
  out = new_words(3000);
  for (int i = 0; i < in.length; i++) in.data[i] *= 0x01030507;
}
static void run(void) { kernel((int32_t *)out.data, (int32_t *)in.data, in.length, opaque(-11)); }
