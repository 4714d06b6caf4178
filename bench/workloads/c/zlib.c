// Deflates text at the default level, and inflates it.
#include "harness.h"
#include <zlib.h>

enum { SIZE = 600000 };
static unsigned char text[SIZE], packed[SIZE], unpacked[SIZE];
static uLongf packed_size;

void prepare(void) { make_text(text, SIZE); }

static void pack(void) {
  packed_size = SIZE;
  require(compress(packed, &packed_size, text, SIZE) == Z_OK, "compress");
  absorb(packed, packed_size);
}

static void unpack(void) {
  for (int turn = 0; turn < 8; turn++) {
    uLongf size = SIZE;
    require(uncompress(unpacked, &size, packed, packed_size) == Z_OK, "uncompress");
  }
  absorb(unpacked, SIZE);
}

const struct workload workloads[] = {{"deflate", pack}, {"inflate", unpack, pack}, {0}};
