// Flexible arrays with counted_by: a byte store may alias the counts, so they are reloaded.
// checks: -fsanitize=array-bounds -fsanitize-trap=array-bounds
#include "../harness.h"

struct packet { int size; uint8_t payload[] __attribute__((counted_by(size))); };

KERNEL void kernel(struct packet *out, const struct packet *in, int skip, int n) {
  for (int i = 0; i < n; i++) out->payload[i] ^= in->payload[skip + i];
}

static struct packet *in, *out;
static struct packet *new_packet(int size) {
  struct packet *p = (struct packet *)new_bytes(sizeof *p + size).data;
  p->size = size;
  return p;
}
static void setup(void) { in = new_packet(cut(6014)); out = new_packet(6000); }
static void run(void) { kernel(out, in, opaque(14), opaque(6000)); }
