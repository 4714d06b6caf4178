// Deflates at every level with every strategy, and inflates in small pieces.
#include "round_trip.h"
#include <zlib.h>

int main(int argc, char **argv) {
  read_input(argc, argv);
  for (int level = 0; level <= 9; level++)
    for (int strategy = Z_DEFAULT_STRATEGY; strategy <= Z_FIXED; strategy++) {
      int window = level % 2 ? 15 : 16 + 12; // Adding 16 asks for gzip, and so for CRC-32.
      z_stream out = {.next_in = input, .avail_in = SIZE, .next_out = packed, .avail_out = 2 * SIZE};
      require(deflateInit2(&out, level, Z_DEFLATED, window, 8, strategy) == Z_OK, "deflateInit2");
      require(deflate(&out, Z_FINISH) == Z_STREAM_END, "deflate");

      z_stream in = {.next_in = packed, .next_out = unpacked, .avail_out = SIZE};
      int status = inflateInit2(&in, window);
      while (status == Z_OK) {
        in.avail_in = 1 + in.total_in % 4099;
        status = inflate(&in, Z_NO_FLUSH);
      }
      require(status == Z_STREAM_END, "inflate");
      report(level, strategy, out.total_out, in.total_out);
      deflateEnd(&out);
      inflateEnd(&in);
    }
}
