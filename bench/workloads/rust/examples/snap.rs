//! Compresses text as Snappy, and expands it.

use snap::raw::{Decoder, Encoder};
use workloads::{repeat, text, times};

fn main() {
    let text = text(400_000, 1);
    repeat(|| {
        times(8, || {
            let packed = Encoder::new().compress_vec(text.as_bytes()).unwrap();
            (Decoder::new().decompress_vec(&packed).unwrap(), packed)
        })
    });
}
