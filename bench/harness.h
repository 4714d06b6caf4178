// Harness for the C and C++ kernels. Usage: ./kernel [repetitions [short]]
// A kernel file defines setup() and run(). -DUNCHECKED builds it without checks.
// Comments in it may add compiler flags: see docs/benchmarks.md.
// With `short`, one buffer is too short: the failing index and all memory at that moment are printed.
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define KERNEL __attribute__((noinline))

static void setup(void);
static void run(void);

static int short_run;
static uint64_t result;
static struct { const unsigned char *bytes; size_t size; } watched[16];
static int watched_count;

static void watch(const void *bytes, size_t size) {
  watched[watched_count].bytes = (const unsigned char *)bytes;
  watched[watched_count++].size = size;
}

static void print_checksum(void) {
  uint64_t sum = result;
  for (int b = 0; b < watched_count; b++)
    for (size_t i = 0; i < watched[b].size; i++) sum = sum * 1000003 + watched[b].bytes[i];
  printf("%016llx\n", (unsigned long long)sum);
  fflush(stdout);
}

static long opaque(long value) { volatile long hidden = value; return hidden; }
static long cut(long length) { return short_run ? length - length / 3 : length; }
static unsigned noise(void) { static uint32_t s = 1; s = s * 1664525 + 1013904223; return s >> 24; }

__attribute__((noreturn, cold, noinline, unused)) static void out_of_bounds(long index, long length) {
  printf("index %ld, length %ld\n", index, length);
  print_checksum();
  _exit(0);
}

static void trapped(int number) { (void)number; puts("trap"); print_checksum(); _exit(0); }

#ifdef __cplusplus
#include <vector>
template <class T> static void fill(std::vector<T> &v, long length) {
  v.resize(opaque(length));
  for (T &x : v) x = (T)noise();
  watch(v.data(), v.size() * sizeof(T));
}
#else
// Slices with a signed length, checked the way Java-like front ends do: two signed tests.
#define SLICE(name, type) \
  typedef struct { type *data; int length; } name; \
  __attribute__((unused)) static name new_##name(long length) { \
    name s = {(type *)malloc(length * sizeof(type)), (int)opaque(length)}; \
    for (long i = 0; i < length; i++) s.data[i] = (type)noise(); \
    watch(s.data, length * sizeof(type)); \
    return s; \
  }
SLICE(bytes, uint8_t) SLICE(words, uint32_t) SLICE(floats, float)

static inline __attribute__((always_inline, unused)) int checked(int index, int length) {
#ifndef UNCHECKED
  if (index < 0 || index >= length) out_of_bounds(index, length);
#endif
  return index;
}
#define AT(slice, index) (slice).data[checked(index, (slice).length)]
#endif

int main(int argc, char **argv) {
  long repetitions = argc > 1 ? atol(argv[1]) : 1;
  short_run = argc > 2;
  signal(SIGABRT, trapped);
  signal(SIGILL, trapped);
  setup();
  while (repetitions--) { run(); __asm__ volatile("" ::: "memory"); }
  print_checksum();
}
