// Encodes a picture with and without loss, and decodes each.
#include "harness.h"
#include <src/webp/decode.h>
#include <src/webp/encode.h>

enum { WIDTH = 400, HEIGHT = 300, STRIDE = 3 * WIDTH };
static unsigned char picture[HEIGHT * STRIDE], *file;
static size_t file_size;

void prepare(void) { make_picture(picture, WIDTH, HEIGHT); }

static void encode(void) {
  WebPFree(file);
  file_size = WebPEncodeRGB(picture, WIDTH, HEIGHT, STRIDE, 85, &file);
  require(file_size > 0, "encoding");
  absorb(file, file_size);
}

static void encode_lossless(void) {
  WebPFree(file);
  file_size = WebPEncodeLosslessRGB(picture, WIDTH / 3, HEIGHT / 3, STRIDE, &file);
  require(file_size > 0, "encoding");
  absorb(file, file_size);
}

static void decode_times(int count) {
  while (count--)
    require(WebPDecodeRGBInto(file, file_size, picture, sizeof picture, STRIDE) != NULL,
            "decoding");
  absorb(picture, sizeof picture);
}

static void decode(void) { decode_times(6); }

static void decode_lossless(void) { decode_times(30); }

const struct workload workloads[] = {{"encode", encode},
                                     {"decode", decode, encode},
                                     {"encode-lossless", encode_lossless},
                                     {"decode-lossless", decode_lossless, encode_lossless},
                                     {0}};
