// Strings: encodes three bytes as four characters.
#include "../harness.h"

KERNEL int encode(char *out, const uint8_t *in, int n) {
  const char *digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (int group = 0; group < n / 3; group++) {
    uint32_t bits = in[3 * group] << 16 | in[3 * group + 1] << 8 | in[3 * group + 2];
    for (int k = 0; k < 4; k++) out[4 * group + k] = digits[bits >> (18 - 6 * k) & 63];
  }
  return n / 3 * 4;
}

static bytes in, out;
static void setup(void) { in = new_bytes(6000); out = new_bytes(8000); }
static void run(void) { result += encode((char *)out.data, in.data, in.length); }
