// A cursor stored and reloaded around each byte store. -DUNCHECKED keeps it in a register.
#include "../harness.h"

struct writer { uint8_t *bytes; size_t used; };

KERNEL void kernel(struct writer *writer, const uint32_t *in, size_t n) {
#ifndef UNCHECKED
  for (size_t i = 0; i < n; i++) writer->bytes[writer->used++] = in[i] + 1;
#else
  struct writer local = *writer;
  for (size_t i = 0; i < n; i++) local.bytes[local.used++] = in[i] + 1;
  writer->used = local.used;
#endif
}

static words in;
static bytes out;
static void setup(void) { in = new_words(4000); out = new_bytes(4004); }
static void run(void) {
  struct writer writer = {out.data, opaque(4)};
  kernel(&writer, in.data, in.length);
  result += writer.used;
}
