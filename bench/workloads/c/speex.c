// Encodes and decodes wideband sound, in fixed point.
#include "harness.h"
#include <speex/speex.h>

enum { RATE = 16000, FRAME = 320, FRAMES = 60, ROOM = 200 };
static int16_t sound[FRAMES][FRAME];
static char packets[FRAMES][ROOM];
static int sizes[FRAMES];

void prepare(void) { make_sound((int16_t *)sound, FRAMES * FRAME, 1, RATE); }

static void encode(void) {
  void *encoder = speex_encoder_init(&speex_wb_mode);
  SpeexBits bits;
  speex_bits_init(&bits);
  for (int frame = 0; frame < FRAMES; frame++) {
    speex_bits_reset(&bits);
    speex_encode_int(encoder, sound[frame], &bits);
    sizes[frame] = speex_bits_write(&bits, packets[frame], ROOM);
    absorb(packets[frame], sizes[frame]);
  }
  speex_bits_destroy(&bits);
  speex_encoder_destroy(encoder);
}

static void decode(void) {
  void *decoder = speex_decoder_init(&speex_wb_mode);
  SpeexBits bits;
  speex_bits_init(&bits);
  for (int turn = 0; turn < 5 * FRAMES; turn++) {
    int16_t heard[FRAME];
    speex_bits_read_from(&bits, packets[turn % FRAMES], sizes[turn % FRAMES]);
    require(speex_decode_int(decoder, &bits, heard) == 0, "decoding");
    absorb(heard, sizeof heard);
  }
  speex_bits_destroy(&bits);
  speex_decoder_destroy(decoder);
}

const struct workload workloads[] = {{"encode", encode}, {"decode", decode, encode}, {0}};
