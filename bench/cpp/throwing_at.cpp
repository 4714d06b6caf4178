// at() throws through a destructor, so each check is an invoke with a clean-up.
#include "../harness.h"

#include <stdexcept>

using Words = std::vector<uint32_t>;
#ifdef UNCHECKED
#define GET(v, i) (v)[i]
#else
#define GET(v, i) (v).at(i)
#endif

// Records how far the loop got, however it ends.
struct Progress {
  size_t done = 0;
  ~Progress() { result += done; }
};

KERNEL void kernel(Words &out, const Words &in, size_t n) {
  Progress progress;
  for (size_t i = 0; i < n; i++) {
    GET(out, i) = GET(in, i) + GET(in, i + 1) + GET(in, i + 2);
    progress.done++;
  }
}

static Words in, out;
static void setup() { fill(in, cut(3002)); fill(out, 3000); }
static void run() {
  try {
    kernel(out, in, opaque(3000));
  } catch (const std::out_of_range &error) {
    printf("index: %s\n", error.what());
  }
}
