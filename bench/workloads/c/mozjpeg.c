// Encodes a picture with mozjpeg's defaults (progressive, with trellis quantisation) and with
// libjpeg's, and decodes the latter.
#include "harness.h"
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

enum { WIDTH = 1024, HEIGHT = 768 };
static unsigned char picture[HEIGHT][3 * WIDTH], *file;
static unsigned long file_size;

void prepare(void) { make_picture((unsigned char *)picture, WIDTH, HEIGHT); }

static void compress(int profile, int width, int height) {
  struct jpeg_error_mgr errors;
  struct jpeg_compress_struct job = {.err = jpeg_std_error(&errors)};
  jpeg_create_compress(&job);
  free(file);
  file = NULL;
  jpeg_mem_dest(&job, &file, &file_size);
  job.image_width = width;
  job.image_height = height;
  job.input_components = 3;
  job.in_color_space = JCS_RGB;
  jpeg_c_set_int_param(&job, JINT_COMPRESS_PROFILE, profile);
  jpeg_set_defaults(&job);
  jpeg_set_quality(&job, 85, TRUE);
  jpeg_start_compress(&job, TRUE);
  for (int y = 0; y < height; y++) jpeg_write_scanlines(&job, &(JSAMPROW){picture[y]}, 1);
  jpeg_finish_compress(&job);
  jpeg_destroy_compress(&job);
  absorb(file, file_size);
}

static void encode(void) { compress(JCP_MAX_COMPRESSION, 384, 256); }

static void baseline(void) { compress(JCP_FASTEST, WIDTH, HEIGHT); }

static void decode(void) {
  struct jpeg_error_mgr errors;
  struct jpeg_decompress_struct job = {.err = jpeg_std_error(&errors)};
  jpeg_create_decompress(&job);
  jpeg_mem_src(&job, file, file_size);
  jpeg_read_header(&job, TRUE);
  jpeg_start_decompress(&job);
  for (int y = 0; y < HEIGHT; y++) jpeg_read_scanlines(&job, &(JSAMPROW){picture[y]}, 1);
  jpeg_finish_decompress(&job);
  jpeg_destroy_decompress(&job);
  absorb(picture, sizeof picture);
}

const struct workload workloads[] = {
    {"encode", encode}, {"baseline", baseline}, {"decode", decode, baseline}, {0}};
