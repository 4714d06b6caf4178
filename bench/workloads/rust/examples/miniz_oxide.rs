//! Deflates text at level 6, and inflates it.

use miniz_oxide::{deflate::compress_to_vec_zlib, inflate::decompress_to_vec_zlib};
use workloads::{repeat, text, times, unknown, workload};

fn main() {
    let text = text(500_000, 1);
    let deflate = || compress_to_vec_zlib(text.as_bytes(), 6);
    match workload().as_str() {
        "deflate" => repeat(deflate),
        "inflate" => {
            let packed = deflate();
            repeat(|| times(8, || decompress_to_vec_zlib(&packed).unwrap()));
        }
        name => unknown(name),
    }
}
