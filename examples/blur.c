// Blurs an image through bounds-checked accesses, as a safe language would compile it.
// Run it with scripts/try. With an argument (`scripts/try -- short`) the input is too short,
// and both builds must fail at the same pixel.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  uint8_t *data;
  int length;
} bytes;

__attribute__((noreturn, cold)) static void out_of_bounds(int index, int length) {
  printf("index %d is out of bounds for length %d\n", index, length);
  exit(1);
}

#define AT(slice, index) \
  (slice).data[(index) < 0 || (index) >= (slice).length \
                   ? (out_of_bounds(index, (slice).length), 0) \
                   : (index)]

__attribute__((noinline)) void blur(bytes out, bytes in, int width, int height) {
  for (int y = 1; y < height - 1; y++)
    for (int x = 1; x < width - 1; x++) {
      int p = y * width + x;
      int across = AT(in, p - 1) + AT(in, p + 1);
      int down = AT(in, p - width) + AT(in, p + width);
      AT(out, p) = (4 * AT(in, p) + across + down) / 8;
    }
}

int main(int argc, char **argv) {
  (void)argv;
  int width = 640, height = 480, size = width * height;
  bytes a = {malloc(size), argc > 1 ? size / 2 : size}, b = {calloc(size, 1), size};
  if (!a.data || !b.data) return 2;
  for (int i = 0; i < size; i++) a.data[i] = i % 251;

  for (int round = 0; round < 500; round++) {
    blur(b, a, width, height);
    blur(a, b, width, height);
  }

  uint32_t checksum = 0;
  for (int i = 0; i < size; i++) checksum = checksum * 31 + a.data[i];
  printf("checksum %08x\n", checksum);
}
