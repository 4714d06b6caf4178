// For executed tests of checked loops. TRY runs a statement on fresh memory, and prints the index
// that failed, if one did, and a checksum of the memory at that moment.
#include <limits.h>
#include <setjmp.h>
#include <stddef.h>
#include <stdio.h>
#define KEPT __attribute__((noinline))

enum { SIZE = 300 };
static int A[SIZE], B[SIZE];
static unsigned char T[SIZE];
static jmp_buf back;

__attribute__((noreturn, noinline)) static void fail(long index) {
  printf("index %ld ", index);
  longjmp(back, 1);
}

#define AT(array, length, index) \
  (*({ \
    __typeof__((index) + 0) at = (index); \
    if (at < 0 || at >= (length)) fail(at); \
    &(array)[at]; \
  }))

KEPT static void reset(void) {
#pragma nounroll
  for (volatile int i = 0; i < SIZE; i++) A[i] = i * 7 % 23, B[i] = i * 5 % 19, T[i] = i * 37;
}

KEPT static void show(void) {
  unsigned sum = 0;
  for (volatile int i = 0; i < SIZE; i++) sum = sum * 31 + A[i] * 3u + B[i] * 5u + T[i];
  printf("memory %x\n", sum);
}

#define TRY(...) \
  do { \
    reset(); \
    if (!setjmp(back)) __VA_ARGS__; \
    show(); \
  } while (0)
#define EACH(name, from, to) for (volatile int name = from; name <= to; name++)
