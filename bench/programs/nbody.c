// Simulation: pairwise forces over an array of structs.
#include "../harness.h"

struct body { double position[3], pull[3], mass; };

KERNEL void attract(struct body *bodies, int n) {
  for (int i = 0; i < n; i++)
    for (int j = i + 1; j < n; j++) {
      double apart[3], square = 1;
      for (int k = 0; k < 3; k++) {
        apart[k] = bodies[j].position[k] - bodies[i].position[k];
        square += apart[k] * apart[k];
      }
      for (int k = 0; k < 3; k++) {
        bodies[i].pull[k] += apart[k] * bodies[j].mass * (1 / square);
        bodies[j].pull[k] -= apart[k] * bodies[i].mass * (1 / square);
      }
    }
}

static struct body bodies[60];
static void setup(void) {
  for (int i = 0; i < 60; i++) {
    for (int k = 0; k < 3; k++) bodies[i].position[k] = noise();
    bodies[i].mass = 1 + noise();
  }
  watch(bodies, sizeof bodies);
}
static void run(void) { attract(bodies, opaque(60)); }
