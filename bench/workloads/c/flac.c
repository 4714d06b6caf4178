// Encodes stereo sound at the default level, and decodes it.
#include "harness.h"
#include <FLAC/stream_decoder.h>
#include <FLAC/stream_encoder.h>
#include <string.h>

enum { RATE = 44100, FRAMES = 13 * RATE / 2 };
static int16_t sound[2 * FRAMES];
static int32_t wide[2 * FRAMES];
static char file[sizeof sound];
static size_t file_size;

void prepare(void) {
  make_sound(sound, FRAMES, 2, RATE);
  for (int at = 0; at < 2 * FRAMES; at++) wide[at] = sound[at];
}

static FLAC__StreamEncoderWriteStatus keep(const FLAC__StreamEncoder *encoder,
                                           const FLAC__byte *bytes, size_t size, uint32_t samples,
                                           uint32_t frame, void *context) {
  require(size <= sizeof file - file_size, "fitting the file");
  memcpy(file + file_size, bytes, size);
  file_size += size;
  return FLAC__STREAM_ENCODER_WRITE_STATUS_OK;
}

static void encode(void) {
  FLAC__StreamEncoder *encoder = FLAC__stream_encoder_new();
  file_size = 0;
  FLAC__stream_encoder_set_compression_level(encoder, 5);
  require(!FLAC__stream_encoder_init_stream(encoder, keep, NULL, NULL, NULL, NULL), "starting");
  require(FLAC__stream_encoder_process_interleaved(encoder, wide, FRAMES), "encoding");
  require(FLAC__stream_encoder_finish(encoder), "finishing");
  FLAC__stream_encoder_delete(encoder);
  absorb(file, file_size);
}

static FLAC__StreamDecoderWriteStatus hear(const FLAC__StreamDecoder *decoder,
                                           const FLAC__Frame *frame,
                                           const FLAC__int32 *const channels[], void *context) {
  for (int side = 0; side < 2; side++)
    absorb(channels[side], frame->header.blocksize * sizeof channels[0][0]);
  return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
}

static void complain(const FLAC__StreamDecoder *decoder, FLAC__StreamDecoderErrorStatus status,
                     void *context) {
  require(0, FLAC__StreamDecoderErrorStatusString[status]);
}

static void decode(void) {
  FLAC__StreamDecoder *decoder = FLAC__stream_decoder_new();
  FILE *stream = fmemopen(file, file_size, "rb");
  require(!FLAC__stream_decoder_init_FILE(decoder, stream, hear, NULL, complain, NULL), "starting");
  require(FLAC__stream_decoder_process_until_end_of_stream(decoder), "decoding");
  FLAC__stream_decoder_delete(decoder);
}

const struct workload workloads[] = {{"encode", encode}, {"decode", decode, encode}, {0}};
