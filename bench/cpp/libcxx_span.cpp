// libc++'s hardened span, whose checks end in a trap, with one read under a condition.
// flags: -stdlib=libc++
// checks: -D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST
#include "../harness.h"

#include <span>

KERNEL void kernel(std::span<uint16_t> out, std::span<const uint16_t> in, size_t n, size_t lag) {
  for (size_t i = 0; i < n; i++) out[i] = i >= lag ? in[i] - in[i - lag] : in[i];
}

static std::vector<uint16_t> in, out;
static void setup() { fill(in, 6000); fill(out, cut(6000)); }
static void run() { kernel(out, in, opaque(6000), opaque(4)); }
