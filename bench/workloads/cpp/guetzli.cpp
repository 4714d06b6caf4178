// Encodes a tiny picture as JPEG, and measures how unlike two pictures look.
#include "harness.h"
#include <butteraugli/butteraugli.h>
#include <guetzli/processor.h>

constexpr int TINY = 32, SIDE = 96;
static std::vector<uint8_t> tiny(3 * TINY * TINY);
static std::vector<butteraugli::ImageF> sharp, coarse;

void prepare() {
  make_picture(tiny.data(), TINY, TINY);
  std::vector<uint8_t> picture(3 * SIDE * SIDE);
  make_picture(picture.data(), SIDE, SIDE);
  sharp = butteraugli::CreatePlanes<float>(SIDE, SIDE, 3);
  coarse = butteraugli::CreatePlanes<float>(SIDE, SIDE, 3);
  for (size_t at = 0; at < picture.size(); at++) {
    size_t plane = at % 3, x = at / 3 % SIDE, y = at / 3 / SIDE;
    sharp[plane].Row(y)[x] = picture[at];
    coarse[plane].Row(y)[x] = picture[at] & ~7;
  }
}

static void encode() {
  guetzli::ProcessStats statistics;
  std::string file;
  guetzli::Params hasty;
  hasty.butteraugli_target = 2;
  hasty.zeroing_greedy_lookahead = 1;
  require(guetzli::Process(hasty, &statistics, tiny, TINY, TINY, &file), "encoding");
  absorb(file.data(), file.size());
}

static void compare() {
  butteraugli::ImageF map;
  double distance;
  require(butteraugli::ButteraugliInterface(sharp, coarse, map, distance), "comparing");
  for (int y = 0; y < SIDE; y++) absorb(map.Row(y), SIDE * sizeof(float));
}

const workload workloads[] = {{"encode", encode}, {"butteraugli", compare}, {}};
