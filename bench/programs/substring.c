// Strings: counts a pattern's occurrences, naively and by Horspool's skips.
#include "../harness.h"

KERNEL int count_naively(const char *text, int n, const char *pattern, int m) {
  int found = 0;
  for (int i = 0; i + m <= n; i++) {
    int j = 0;
    while (j < m && text[i + j] == pattern[j]) j++;
    found += j == m;
  }
  return found;
}

KERNEL int count_by_skips(const char *text, int n, const char *pattern, int m) {
  int skip[256], found = 0;
  for (int c = 0; c < 256; c++) skip[c] = m;
  for (int j = 0; j < m - 1; j++) skip[(uint8_t)pattern[j]] = m - 1 - j;
  for (int i = 0; i <= n - m; i += skip[(uint8_t)text[i + m - 1]]) {
    int j = m - 1;
    while (j >= 0 && text[i + j] == pattern[j]) j--;
    found += j < 0;
  }
  return found;
}

static char text[4000];
static void setup(void) {
  for (int i = 0; i < 4000; i++) text[i] = 'a' + noise() % 8;
}
static void run(void) {
  result += count_naively(text, opaque(4000), text + opaque(900), opaque(4));
  result += count_by_skips(text, opaque(4000), text + opaque(700), opaque(5)) << 8;
}
