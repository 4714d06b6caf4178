// Compresses at levels that reach every match finder: plainly, with long-distance matching,
// and with a trained dictionary.
#include "round_trip.h"
#include <zdict.h>
#include <zstd.h>

static size_t checked(size_t result) {
  require(!ZSTD_isError(result), ZSTD_getErrorName(result));
  return result;
}

int main(int argc, char **argv) {
  read_input(argc, argv);
  static char dictionary[1 << 14];
  size_t samples[300];
  for (int i = 0; i < 300; i++) samples[i] = 500 + i;
  size_t trained = checked(ZDICT_trainFromBuffer(dictionary, sizeof dictionary, input, samples, 300));

  int levels[] = {-5, 1, 3, 5, 6, 9, 13, 16, 17, 19};
  for (int l = 0; l < 10; l++)
    for (int variant = 0; variant < 3; variant++) {
      size_t used = variant == 2 ? trained : 0;
      ZSTD_CCtx *out = ZSTD_createCCtx();
      checked(ZSTD_CCtx_setParameter(out, ZSTD_c_compressionLevel, levels[l]));
      checked(ZSTD_CCtx_setParameter(out, ZSTD_c_checksumFlag, 1));
      checked(ZSTD_CCtx_setParameter(out, ZSTD_c_enableLongDistanceMatching, variant == 1));
      checked(ZSTD_CCtx_loadDictionary(out, dictionary, used));
      size_t size = checked(ZSTD_compress2(out, packed, sizeof packed, input, SIZE));

      ZSTD_DCtx *in = ZSTD_createDCtx();
      size_t back = ZSTD_decompress_usingDict(in, unpacked, SIZE, packed, size, dictionary, used);
      report(levels[l], variant, size, checked(back));
      ZSTD_freeCCtx(out);
      ZSTD_freeDCtx(in);
    }
}
