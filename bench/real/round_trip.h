// What the compressors' drivers share: an input, and a check that it comes back whole.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIZE = 1 << 20 };
static unsigned char input[SIZE], packed[2 * SIZE], unpacked[SIZE];

static void require(int holds, const char *what) {
  if (holds) return;
  fprintf(stderr, "failed: %s\n", what);
  exit(1);
}

// Text from the named file, followed by runs, ramps and noise.
static void read_input(int argc, char **argv) {
  FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
  require(file != NULL, "opening the file named on the command line");
  uint32_t state = 1;
  for (size_t i = fread(input, 1, SIZE / 4 * 3, file); i < SIZE; i++) {
    state = state * 1664525 + 1013904223;
    size_t kinds[] = {i >> 9, i * 3, state >> 24, state >> 30};
    input[i] = kinds[(i >> 13) % 4];
  }
  fclose(file);
}

// Prints a checksum of the compressed bytes, which must not depend on the compiler.
static void report(int level, int variant, size_t packed_size, size_t unpacked_size) {
  require(unpacked_size == SIZE && !memcmp(input, unpacked, SIZE), "the round trip");
  memset(unpacked, 0, SIZE);
  uint64_t sum = 0;
  for (size_t i = 0; i < packed_size; i++) sum = sum * 1000003 + packed[i];
  printf("level %d, variant %d: %zu bytes, %016llx\n", level, variant, packed_size,
         (unsigned long long)sum);
}
