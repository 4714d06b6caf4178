//! Compresses text as LZMA2 with hash chains and with binary trees, and expands it. The crate's
//! feature `optimization`, which is assembly and unchecked indexing, is off.

use lzma_rust2::{Lzma2Options, Lzma2Reader, Lzma2Writer};
use std::io::{Read, Write};
use workloads::{repeat, text, times, unknown, workload};

const DICTIONARY: u32 = 1 << 20;

fn pack(text: &str, preset: u32) -> Vec<u8> {
    let mut options = Lzma2Options::with_preset(preset);
    options.lzma_options.dict_size = DICTIONARY;
    let mut writer = Lzma2Writer::new(Vec::new(), options);
    writer.write_all(text.as_bytes()).unwrap();
    writer.finish().unwrap()
}

fn unpack(packed: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    Lzma2Reader::new(packed, DICTIONARY, None).read_to_end(&mut text).unwrap();
    text
}

fn main() {
    let text = text(300_000, 1);
    match workload().as_str() {
        "fast" => repeat(|| pack(&text, 2)),
        "normal" => repeat(|| pack(&text[..80_000], 6)),
        "decode" => {
            let packed = pack(&text, 2);
            repeat(|| times(5, || unpack(&packed)));
        }
        name => unknown(name),
    }
}
