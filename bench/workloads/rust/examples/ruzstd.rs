//! Compresses text as Zstandard, and expands it.

use ruzstd::decoding::StreamingDecoder;
use ruzstd::encoding::{CompressionLevel, compress_to_vec};
use workloads::{codec, read_all, text};

fn main() {
    let text = text(600_000, 1);
    let pack = || compress_to_vec(text.as_bytes(), CompressionLevel::Fastest);
    let unpack = |packed: &[u8]| read_all(StreamingDecoder::new(packed).unwrap());
    codec(("compress", pack), ("decompress", unpack), 4);
}
