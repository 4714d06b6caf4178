// Encodes and decodes sound as music (stereo, 96 kbit/s) and as speech (wideband, 20 kbit/s).
#include "harness.h"
#include <opus.h>

enum { PACKETS = 75, PER_SECOND = 50, MOST = 2 * 48000 / PER_SECOND, ROOM = 1500 };
static const struct use {
  int rate, channels, application, bits, decodings;
} MUSIC = {48000, 2, OPUS_APPLICATION_AUDIO, 96000, 3},
  SPEECH = {16000, 1, OPUS_APPLICATION_VOIP, 20000, 15};
static int16_t music[PACKETS * MOST], speech[PACKETS * MOST];
static unsigned char packets[PACKETS][ROOM];
static int sizes[PACKETS];

void prepare(void) {
  make_sound(music, PACKETS * MUSIC.rate / PER_SECOND, MUSIC.channels, MUSIC.rate);
  make_sound(speech, PACKETS * SPEECH.rate / PER_SECOND, SPEECH.channels, SPEECH.rate);
}

static void encode(struct use use, const int16_t *sound) {
  OpusEncoder *encoder = opus_encoder_create(use.rate, use.channels, use.application, NULL);
  opus_encoder_ctl(encoder, OPUS_SET_BITRATE(use.bits));
  int frames = use.rate / PER_SECOND;
  for (int at = 0; at < PACKETS; at++, sound += frames * use.channels) {
    sizes[at] = opus_encode(encoder, sound, frames, packets[at], ROOM);
    require(sizes[at] > 0, "encoding");
    absorb(packets[at], sizes[at]);
  }
  opus_encoder_destroy(encoder);
}

static void decode(struct use use) {
  OpusDecoder *decoder = opus_decoder_create(use.rate, use.channels, NULL);
  for (int turn = 0; turn < use.decodings * PACKETS; turn++) {
    int16_t heard[MOST];
    int at = turn % PACKETS, frames = use.rate / PER_SECOND;
    require(opus_decode(decoder, packets[at], sizes[at], heard, frames, 0) == frames, "decoding");
    absorb(heard, frames * use.channels * sizeof heard[0]);
  }
  opus_decoder_destroy(decoder);
}

static void encode_music(void) { encode(MUSIC, music); }
static void decode_music(void) { decode(MUSIC); }
static void encode_speech(void) { encode(SPEECH, speech); }
static void decode_speech(void) { decode(SPEECH); }

const struct workload workloads[] = {{"encode-music", encode_music},
                                     {"decode-music", decode_music, encode_music},
                                     {"encode-speech", encode_speech},
                                     {"decode-speech", decode_speech, encode_speech},
                                     {0}};
