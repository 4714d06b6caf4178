// Encodes stereo sound as MP3 at 128 kbit/s.
#include "harness.h"
#include <lame.h>

enum { RATE = 44100, FRAMES = RATE };
static int16_t sound[2 * FRAMES];
static unsigned char file[2 * FRAMES];

void prepare(void) { make_sound(sound, FRAMES, 2, RATE); }

static void encode(void) {
  lame_t encoder = lame_init();
  lame_set_in_samplerate(encoder, RATE);
  lame_set_brate(encoder, 128);
  require(lame_init_params(encoder) == 0, "lame_init_params");
  int size = lame_encode_buffer_interleaved(encoder, sound, FRAMES, file, sizeof file);
  require(size > 0, "encoding");
  absorb(file, size + lame_encode_flush(encoder, file + size, sizeof file - size));
  lame_close(encoder);
}

const struct workload workloads[] = {{"encode", encode}, {0}};
