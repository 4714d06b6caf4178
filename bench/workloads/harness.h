// What the C and C++ drivers share. A program runs the workload that it is named after, as often
// as its argument says, and prints a checksum. With 0 it only makes the input.
#pragma once
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct workload {
  const char *name;
  void (*run)(void);
  void (*before)(void); // If set, runs once after `prepare`, as an encoder does for a decoder.
};

// A driver defines these two. The list ends with an entry that has no name.
void prepare(void);
extern const struct workload workloads[];

// Adds a result to the checksum.
void absorb(const void *data, size_t size);
void require(int holds, const char *what);

// The next of a fixed sequence of 24-bit numbers.
uint32_t draw(uint32_t *state);
// Lines of words from a small vocabulary, some far commoner than others, as in prose.
void make_text(unsigned char *text, size_t size);
// RGB with gradients, edges and a little grain, as in a photograph.
void make_picture(unsigned char *pixels, int width, int height);
// Fading notes with overtones and a little hiss. The channels are interleaved.
void make_sound(int16_t *samples, int frames, int channels, int rate);

#ifdef __cplusplus
}
#endif
