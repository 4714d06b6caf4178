//! Deflates 100 kB of text at level 6, and inflates it.

use crate_workloads::{repeat, text};
use miniz_oxide::{deflate::compress_to_vec_zlib, inflate::decompress_to_vec_zlib};

fn main() {
    let text = text(100_000, 1);
    repeat(|| {
        let packed = compress_to_vec_zlib(text.as_bytes(), 6);
        (decompress_to_vec_zlib(&packed).unwrap(), packed)
    });
}
