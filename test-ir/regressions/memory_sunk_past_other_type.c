// An int load must not pass the float store that then changes the effective type of the memory.
// RUN: %same tl-licm %s
#include <stdio.h>
#include <stdlib.h>
__attribute__((noinline)) int convert(int *in, float *out, long n) {
  int last; long i = 0;
  do { last = in[i]; out[i] = 1.0f; } while (++i < n);
  return last;
}
int main(void) {
  void *p = malloc(16);
  for (int i = 0; i < 4; i++) ((int *)p)[i] = 40 + i;
  printf("%d\n", convert(p, p, 4));
}
