// Runs the kernels on arrays of exactly their length, with checks that pass and checks that fail.
#include "kernels.h"
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf back;

void out_of_bounds(long index) {
  printf("index %ld: ", index);
  longjmp(back, 1);
}

static struct slice numbers(unsigned long length) {
  struct slice made = {malloc(length * sizeof(long)), length};
  for (unsigned long i = 0; i < length; i++)
    made.data[i] = i * i;
  return made;
}

static struct slice to, from;

static void attempt(long stride, long count) {
  if (!setjmp(back)) {
    gather(&to, &from, 40, stride, count);
    printf("%ld: ", sum_rows(&from, count, stride + 3));
  }
  printf("%ld\n", sum_rows(&to, 8, 4));
}

int main(void) {
  to = numbers(32);
  from = numbers(100);
  for (long stride = -3; stride <= 3; stride++)
    for (long count = 0; count <= 33; count++)
      attempt(stride, count);
}
