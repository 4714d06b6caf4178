// simplifycfg speculates the shift, which is poison and unused for s >= 32.
// RUN: %same 'simplifycfg,tl-strength-reduce<audit>' %s
#include <stdio.h>
__attribute__((noinline)) void f(unsigned *a, unsigned n, unsigned s){ for (unsigned i=0;i<n;i++) a[i] = s < 32 ? i << s : 0; }
unsigned a[100];
int main(int c, char**v){ f(a,100,32+c); printf("%u\n",a[5]); }
