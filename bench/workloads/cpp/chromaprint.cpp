// Takes the acoustic fingerprint of a tune, and finds where two fingerprints agree.
#include "harness.h"
#include <chromaprint.h>
#include <fingerprint_matcher.h>
#include <fingerprinter.h>
#include <fingerprinter_configuration.h>

using namespace chromaprint;

constexpr int RATE = 11025, FRAMES = 25 * RATE;
static std::vector<int16_t> sound(FRAMES);
static std::vector<uint32_t> prints[2];

void prepare() { make_sound(sound.data(), FRAMES, 1, RATE); }

static std::vector<uint32_t> fingerprint(int from) {
  Fingerprinter taker(CreateFingerprinterConfiguration(CHROMAPRINT_ALGORITHM_DEFAULT));
  require(taker.Start(RATE, 1), "starting");
  taker.Consume(sound.data() + from, FRAMES - from);
  taker.Finish();
  const std::vector<uint32_t> &print = taker.GetFingerprint();
  absorb(print.data(), print.size() * sizeof print[0]);
  return print;
}

static void take_both() {
  prints[0] = fingerprint(0);
  prints[1] = fingerprint(2 * RATE);
}

static void match() {
  FingerprintMatcher matcher(CreateFingerprinterConfiguration(CHROMAPRINT_ALGORITHM_DEFAULT));
  for (int turn = 0; turn < 900; turn++) {
    require(matcher.Match(prints[0], prints[1]), "matching");
    for (const Segment &segment : matcher.segments()) absorb(&segment.score, sizeof segment.score);
  }
}

const workload workloads[] = {{"fingerprint", take_both}, {"match", match, take_both}, {}};
