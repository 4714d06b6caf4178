// Hashing: a table-driven CRC and Fletcher's checksum, each kept in a context struct.
#include "../harness.h"

struct context { uint32_t table[256], crc, low, high; };

KERNEL void update(struct context *c, const uint8_t *data, size_t n) {
  for (size_t i = 0; i < n; i++) c->crc = c->table[(c->crc ^ data[i]) & 255] ^ c->crc >> 8;
  for (size_t i = 0; i + 1 < n; i += 2) {
    c->low = (c->low + (data[i] << 8 | data[i + 1])) % 65535;
    c->high = (c->high + c->low) % 65535;
  }
}

static struct context context;
static bytes data;
static void setup(void) {
  data = new_bytes(4000);
  for (uint32_t byte = 0; byte < 256; byte++) {
    uint32_t entry = byte;
    for (int bit = 0; bit < 8; bit++) entry = entry >> 1 ^ (entry & 1 ? 0xedb88320 : 0);
    context.table[byte] = entry;
  }
  watch(&context, sizeof context);
}
static void run(void) { update(&context, data.data, data.length); }
