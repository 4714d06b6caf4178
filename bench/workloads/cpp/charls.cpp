// Encodes a picture as JPEG-LS, and decodes it.
#include "harness.h"
#include <charls/charls.h>
#include <vector>

constexpr int WIDTH = 600, HEIGHT = 400;
static std::vector<unsigned char> picture(3 * WIDTH * HEIGHT), file;

void prepare() { make_picture(picture.data(), WIDTH, HEIGHT); }

static void encode() {
  file = charls::jpegls_encoder::encode(picture, {WIDTH, HEIGHT, 8, 3},
                                        charls::interleave_mode::line);
  absorb(file.data(), file.size());
}

static void decode() {
  charls::jpegls_decoder::decode(file, picture);
  absorb(picture.data(), picture.size());
}

const workload workloads[] = {{"encode", encode}, {"decode", decode, encode}, {}};
