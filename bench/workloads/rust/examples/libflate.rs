//! Deflates text, and inflates it.

use libflate::deflate::{Decoder, Encoder};
use std::io::Write;
use workloads::{codec, read_all, text};

fn main() {
    let text = text(500_000, 1);
    let deflate = || {
        let mut encoder = Encoder::new(Vec::new());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().into_result().unwrap()
    };
    codec(("deflate", deflate), ("inflate", |packed| read_all(Decoder::new(packed))), 4);
}
