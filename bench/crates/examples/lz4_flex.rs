//! Compresses and expands 300 kB of text, with the crate's default safe code.

use crate_workloads::{repeat, text};

fn main() {
    let text = text(300_000, 1);
    repeat(|| {
        let packed = lz4_flex::compress_prepend_size(text.as_bytes());
        (lz4_flex::decompress_size_prepended(&packed).unwrap(), packed)
    });
}
