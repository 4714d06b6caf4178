// libc++'s hardened vector, reloaded after each byte store, and a table indexed by a nibble.
// flags: -stdlib=libc++
// checks: -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST
#include "../harness.h"

using Bytes = std::vector<uint8_t>;

KERNEL void kernel(Bytes &text, const Bytes &data, const Bytes &digits) {
  for (size_t i = 0; i < data.size(); i++) {
    text[2 * i] = digits[data[i] >> 4];
    text[2 * i + 1] = digits[data[i] & 15];
  }
}

static Bytes text, data, digits;
static void setup() { fill(data, 4000); fill(digits, 16); fill(text, cut(8000)); }
static void run() { kernel(text, data, digits); }
