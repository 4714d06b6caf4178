// Widens the outlines of islands until they merge, and simplifies them.
#include "harness.h"
#include <clipper2/clipper.h>

using namespace Clipper2Lib;

constexpr int POINTS = 1500;
static Paths64 islands(4);

void prepare() {
  uint32_t state = 1;
  for (int at = 0; at < int(islands.size()); at++) {
    double drift = 0;
    for (int point = 0; point < POINTS; point++) {
      drift = 0.98 * drift + draw(&state) % 201 - 100;
      double angle = 2 * PI * point / POINTS;
      double radius = 40000 + 6000 * std::sin((3 + at) * angle) + drift;
      islands[at].emplace_back(at % 2 * 90000 + radius * std::cos(angle),
                               at / 2 * 90000 + radius * std::sin(angle));
    }
  }
}

static void absorb(const Path64 &path) { absorb(path.data(), path.size() * sizeof path[0]); }

static void offset() {
  for (const Path64 &path : InflatePaths(islands, 800, JoinType::Round, EndType::Polygon))
    absorb(path);
}

static void simplify() {
  for (double tolerance = 20; tolerance < 2000; tolerance *= 1.6)
    for (const Path64 &island : islands) {
      absorb(SimplifyPath(island, tolerance));
      absorb(RamerDouglasPeucker(island, tolerance));
    }
}

const workload workloads[] = {{"offset", offset}, {"simplify", simplify}, {}};
