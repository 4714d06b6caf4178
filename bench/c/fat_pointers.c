// A pointer loop whose checks compare pointers with the ends of their objects.
#include "../harness.h"

typedef struct { uint32_t *at, *low, *high; } fat;

static inline __attribute__((always_inline)) uint32_t *inside(fat p) {
#ifndef UNCHECKED
  if (p.at < p.low || p.at >= p.high) out_of_bounds(p.at - p.low, p.high - p.low);
#endif
  return p.at;
}

KERNEL void kernel(fat to, fat from, const uint32_t *end) {
  for (; from.at != end; from.at++, to.at++) *inside(to) += *inside(from) >> 1;
}

static words in, out;
static fat whole(words w) { return (fat){w.data, w.data, w.data + w.length}; }
static void setup(void) { in = new_words(3000); out = new_words(cut(3000)); }
static void run(void) { kernel(whole(out), whole(in), in.data + in.length); }
