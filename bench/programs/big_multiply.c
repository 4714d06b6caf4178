// Arithmetic: long multiplication in a run-time radix.
#include "../harness.h"

KERNEL void multiply(uint32_t *product, const uint32_t *a, int n, const uint32_t *b, int m, uint32_t radix) {
  for (int k = 0; k < n + m; k++) product[k] = 0;
  for (int i = 0; i < n; i++) {
    uint32_t carry = 0;
    for (int j = 0; j < m; j++) {
      uint32_t sum = product[i + j] + a[i] * b[j] + carry;
      product[i + j] = sum % radix;
      carry = sum / radix;
    }
    product[i + m] = carry;
  }
}

static words a, b, product;
static void setup(void) { a = new_words(50); b = new_words(80); product = new_words(130); }
static void run(void) { multiply(product.data, a.data, a.length, b.data, b.length, opaque(1000)); }
