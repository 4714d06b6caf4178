// Dynamic programming: Levenshtein distance in a full table.
#include "../harness.h"

#define MIN(a, b) ((a) < (b) ? (a) : (b))

KERNEL int distance(int *d, const uint8_t *a, int n, const uint8_t *b, int m) {
  for (int j = 0; j <= m; j++) d[j] = j;
  for (int i = 1; i <= n; i++) {
    d[i * (m + 1)] = i;
    for (int j = 1; j <= m; j++) {
      int change = d[(i - 1) * (m + 1) + j - 1] + (a[i - 1] != b[j - 1]);
      int gap = MIN(d[(i - 1) * (m + 1) + j], d[i * (m + 1) + j - 1]) + 1;
      d[i * (m + 1) + j] = MIN(change, gap);
    }
  }
  return d[n * (m + 1) + m];
}

static uint8_t a[70], b[100];
static int table[71 * 101];
static void setup(void) {
  for (int i = 0; i < 70; i++) a[i] = noise() % 4;
  for (int i = 0; i < 100; i++) b[i] = noise() % 4;
  watch(table, sizeof table);
}
static void run(void) { result += distance(table, a, opaque(70), b, opaque(100)); }
