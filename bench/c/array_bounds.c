// Fixed-size arrays under -fsanitize=array-bounds, some read only under a condition.
// checks: -fsanitize=array-bounds -fsanitize-trap=array-bounds
// gcc-checks: -fsanitize=bounds -fsanitize-undefined-trap-on-error
#include "../harness.h"

static uint8_t mask[40][200], frame[40][200], backdrop[40][200];

KERNEL void kernel(int top, int left, int rows, int columns) {
  for (int y = 0; y < rows; y++)
    for (int x = 0; x < columns; x++)
      frame[top + y][left + x] += mask[y][x] > 8 ? backdrop[top + y][left + x] : 1;
}

static void setup(void) {
  for (int y = 0; y < 40; y++)
    for (int x = 0; x < 200; x++) { mask[y][x] = noise(); backdrop[y][x] = noise(); }
  watch(frame, sizeof frame);
}
static void run(void) { kernel(opaque(short_run ? 20 : 2), opaque(4), opaque(36), opaque(192)); }
