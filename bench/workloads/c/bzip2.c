// Compresses text at the default level, and expands it.
#include "harness.h"
#include <bzlib.h>

enum { SIZE = 400000 };
static char text[SIZE], packed[SIZE], unpacked[SIZE];
static unsigned packed_size;

void prepare(void) { make_text((unsigned char *)text, SIZE); }

static void pack(void) {
  packed_size = SIZE;
  require(!BZ2_bzBuffToBuffCompress(packed, &packed_size, text, SIZE, 9, 0, 0), "compressing");
  absorb(packed, packed_size);
}

static void unpack(void) {
  for (int turn = 0; turn < 2; turn++) {
    unsigned size = SIZE;
    require(!BZ2_bzBuffToBuffDecompress(unpacked, &size, packed, packed_size, 0, 0), "expanding");
  }
  absorb(unpacked, SIZE);
}

const struct workload workloads[] = {{"compress", pack}, {"decompress", unpack, pack}, {0}};
