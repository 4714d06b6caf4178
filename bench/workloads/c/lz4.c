// Compresses text with the fast and with the thorough match finder, and expands it.
#include "harness.h"
#include <lz4hc.h>

enum { SIZE = 1 << 20 };
static char text[SIZE], packed[SIZE], unpacked[SIZE];

void prepare(void) { make_text((unsigned char *)text, SIZE); }

static void unpack(int size) {
  require(LZ4_decompress_safe(packed, unpacked, size, SIZE) == SIZE, "the round trip");
  absorb(packed, size);
  absorb(unpacked, SIZE);
}

static void fast(void) {
  for (int turn = 0; turn < 3; turn++) unpack(LZ4_compress_default(text, packed, SIZE, SIZE));
}

static void high(void) { unpack(LZ4_compress_HC(text, packed, SIZE, SIZE, 6)); }

const struct workload workloads[] = {{"fast", fast}, {"high", high}, {0}};
