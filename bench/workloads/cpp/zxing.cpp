// Two steps of reading a QR code: making a picture black and white, and correcting errors.
#include "harness.h"
#include <BitMatrix.h>
#include <HybridBinarizer.h>
#include <ReedSolomon.h>

using namespace ZXing;

constexpr int WIDTH = 1024, HEIGHT = 768, BLOCKS = 300, BLOCK = 146, PARITY = 30;
static std::vector<uint8_t> grey(WIDTH * HEIGHT), text(BLOCKS * BLOCK);

void prepare() {
  std::vector<uint8_t> picture(3 * grey.size());
  make_picture(picture.data(), WIDTH, HEIGHT);
  for (size_t at = 0; at < grey.size(); at++) grey[at] = picture[3 * at + 1];
  make_text(text.data(), text.size());
}

static void binarize() {
  for (int turn = 0; turn < 12; turn++) {
    HybridBinarizer binarizer(ImageView(grey.data(), WIDTH, HEIGHT, ImageFormat::Lum));
    const BitMatrix *bits = binarizer.getBitMatrix();
    require(bits != nullptr, "binarizing");
    if (turn == 0) absorb(bits->row(0).begin(), WIDTH * HEIGHT);
  }
}

static void correct() {
  uint32_t state = 1;
  for (auto from = text.begin(); from != text.end(); from += BLOCK) {
    std::vector<uint8_t> block(from, from + BLOCK);
    ReedSolomonEncode(RSField::QRCode, block, PARITY);
    for (int errors = draw(&state) % 13; errors; errors--) block[draw(&state) % BLOCK] ^= 0x55;
    require(ReedSolomonDecode(RSField::QRCode, block, PARITY).has_value(), "correcting");
    absorb(block.data(), BLOCK);
  }
}

const workload workloads[] = {{"binarize", binarize}, {"correct", correct}, {}};
