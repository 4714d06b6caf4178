//! Encodes and decodes 150 kB of text as GIF's LZW.

use crate_workloads::{repeat, text};
use weezl::{BitOrder, decode::Decoder, encode::Encoder};

fn main() {
    let text = text(150_000, 1);
    repeat(|| {
        let packed = Encoder::new(BitOrder::Lsb, 8).encode(text.as_bytes()).unwrap();
        (Decoder::new(BitOrder::Lsb, 8).decode(&packed).unwrap(), packed)
    });
}
