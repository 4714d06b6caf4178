//! Encodes a picture with jpeg-encoder, and decodes one with jpeg-decoder. That one is small
//! enough that the decoder starts no threads.

use jpeg_encoder::{ColorType, Encoder};
use workloads::{picture, repeat, times, unknown, workload};

fn encode(pixels: &[u8], side: u16) -> Vec<u8> {
    let mut file = Vec::new();
    Encoder::new(&mut file, 85).encode(pixels, side, side, ColorType::Rgb).unwrap();
    file
}

fn main() {
    match workload().as_str() {
        "encode" => {
            let pixels = picture(800, 800, 3);
            repeat(|| encode(&pixels, 800));
        }
        "decode" => {
            let file = encode(&picture(128, 128, 3), 128);
            repeat(|| times(60, || jpeg_decoder::Decoder::new(&file[..]).decode().unwrap()));
        }
        name => unknown(name),
    }
}
