// 64-bit hashes modulo an invariant. -DUNCHECKED is the reduced form.
#include "../harness.h"

KERNEL void kernel(uint32_t *counts, const uint64_t *hashes, size_t n, uint64_t buckets) {
#ifndef UNCHECKED
  for (size_t i = 0; i < n; i++) counts[hashes[i] % buckets]++;
#else
  int bits = 64 - __builtin_clzll(buckets - 1); // This form needs 2 <= buckets <= 2^63.
  uint64_t magic = ((__uint128_t)(((uint64_t)1 << bits) - buckets) << 64) / buckets + 1;
  for (size_t i = 0; i < n; i++) {
    uint64_t high = (__uint128_t)magic * hashes[i] >> 64;
    counts[hashes[i] - ((high + ((hashes[i] - high) >> 1)) >> (bits - 1)) * buckets]++;
  }
#endif
}

static words counts;
static uint64_t hashes[2000];
static void setup(void) {
  counts = new_words(1021);
  for (int i = 1; i < 2000; i++) hashes[i] = (hashes[i - 1] + noise()) * 0x9e3779b97f4a7c15;
}
static void run(void) { kernel(counts.data, hashes, opaque(2000), counts.length); }
