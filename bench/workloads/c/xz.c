// Compresses text as LZMA2 at the default level, with a dictionary that fits it, and expands it.
#include "harness.h"
#include <lzma.h>

enum { SIZE = 120000 };
static unsigned char text[SIZE], packed[SIZE], unpacked[SIZE];
static size_t packed_size;
static lzma_options_lzma options;
static const lzma_filter filters[] = {{LZMA_FILTER_LZMA2, &options}, {LZMA_VLI_UNKNOWN}};

void prepare(void) {
  make_text(text, SIZE);
  lzma_lzma_preset(&options, LZMA_PRESET_DEFAULT);
  options.dict_size = 1 << 18;
}

static void pack(void) {
  packed_size = 0;
  require(!lzma_raw_buffer_encode(filters, NULL, text, SIZE, packed, &packed_size, SIZE),
          "packing");
  absorb(packed, packed_size);
}

static void unpack(void) {
  for (int turn = 0; turn < 12; turn++) {
    size_t in = 0, out = 0;
    require(!lzma_raw_buffer_decode(filters, NULL, packed, &in, packed_size, unpacked, &out, SIZE),
            "expanding");
  }
  absorb(unpacked, SIZE);
}

const struct workload workloads[] = {{"compress", pack}, {"decompress", unpack, pack}, {0}};
