// Hashing: counts distinct keys in an open-addressed table of prime size.
#include "../harness.h"

struct set { uint32_t *slots; size_t capacity, size; };

KERNEL void insert_all(struct set *set, const uint32_t *keys, int n) {
  set->size = 0;
  for (size_t s = 0; s < set->capacity; s++) set->slots[s] = 0;
  for (int i = 0; i < n; i++) {
    size_t s = keys[i] * 2654435761u % set->capacity;
    while (set->slots[s] && set->slots[s] != keys[i]) s = (s + 1) % set->capacity;
    set->size += !set->slots[s];
    set->slots[s] = keys[i];
  }
}

static struct set set;
static words keys;
static void setup(void) {
  set = (struct set){new_words(2003).data, opaque(2003), 0};
  keys = new_words(1500);
  for (int i = 0; i < keys.length; i++) keys.data[i] = 1 + keys.data[i] * 16 + noise() % 16;
}
static void run(void) { insert_all(&set, keys.data, keys.length); result += set.size; }
