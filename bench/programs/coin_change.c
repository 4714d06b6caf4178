// Dynamic programming: the number of ways to pay each amount.
#include "../harness.h"

KERNEL uint32_t count_ways(uint32_t *ways, int amount, const int *coins, int kinds) {
  ways[0] = 1;
  for (int sum = 1; sum <= amount; sum++) ways[sum] = 0;
  for (int k = 0; k < kinds; k++)
    for (int sum = coins[k]; sum <= amount; sum++) ways[sum] += ways[sum - coins[k]];
  return ways[amount];
}

static words ways;
static int coins[12];
static void setup(void) {
  ways = new_words(2001);
  for (int k = 0; k < 12; k++) coins[k] = 1 + noise() % 100;
}
static void run(void) { result += count_ways(ways.data, opaque(2000), coins, opaque(12)); }
