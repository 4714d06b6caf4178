// See harness.h. This file is compiled without checks and without the plugin in every way.
#include "harness.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t checksum;

static void mix(uint64_t word) {
  checksum = (checksum ^ checksum >> 29 ^ word) * 0x9e3779b97f4a7c15;
}

void absorb(const void *data, size_t size) {
  const unsigned char *bytes = data;
  mix(size);
  for (uint64_t word; size >= sizeof word; size -= sizeof word, bytes += sizeof word) {
    memcpy(&word, bytes, sizeof word);
    mix(word);
  }
  while (size--) mix(*bytes++);
}

void require(int holds, const char *what) {
  if (holds) return;
  fprintf(stderr, "failed: %s\n", what);
  exit(1);
}

uint32_t draw(uint32_t *state) { return (*state = *state * 1664525 + 1013904223) >> 8; }

void make_text(unsigned char *text, size_t size) {
  uint32_t state = 1;
  for (size_t at = 0; at < size;) {
    uint32_t rank = draw(&state) % 1000, word = rank * rank * rank / 1000000, spelling = word;
    for (uint32_t left = 2 + word % 7; left && at < size; left--)
      text[at++] = 'a' + draw(&spelling) % 26;
    if (at < size) text[at++] = draw(&state) % 11 ? ' ' : '\n';
  }
}

void make_picture(unsigned char *pixels, int width, int height) {
  uint32_t state = 1;
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++) {
      int light = (x / 37 + y / 29) % 3 * 40 + draw(&state) % 8;
      for (int channel = 1; channel <= 3; channel++)
        *pixels++ = light + (x * channel + y * 2) / 8 % 150 + draw(&state) % 3;
    }
}

void make_sound(int16_t *samples, int frames, int channels, int rate) {
  uint32_t state = 1;
  double pitch = 0, loudness = 0, phase = 0;
  for (int frame = 0; frame < frames; frame++) {
    if (frame % (rate / 4) == 0) {
      pitch = 110 * exp2(draw(&state) % 25 / 12.0);
      loudness = 2000 + draw(&state) % 3000;
    }
    phase = fmod(phase + pitch / rate, 1);
    loudness *= 1 - 5.0 / rate;
    double tone = sin(2 * M_PI * phase), overtones = fabs(4 * phase - 2) - 1.5 + phase;
    for (int channel = 0; channel < channels; channel++)
      *samples++ = loudness * (tone + overtones / (1 + channel)) + draw(&state) % 64 - 32;
  }
}

int main(int argc, char **argv) {
  const char *slash = strrchr(argv[0], '/'), *name = slash ? slash + 1 : argv[0];
  const struct workload *chosen = workloads;
  while (chosen->name && strcmp(chosen->name, name)) chosen++;
  require(chosen->name != NULL, "finding a workload with the name of this program");
  prepare();
  if (chosen->before) chosen->before();
  for (int left = argc > 1 ? atoi(argv[1]) : 1; left > 0; left--) chosen->run();
  printf("%016llx\n", (unsigned long long)checksum);
}
