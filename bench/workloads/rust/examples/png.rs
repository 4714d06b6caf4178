//! Encodes a picture as PNG, and decodes it. Fast compression keeps out miniz_oxide, which is in
//! the other half.

use png::{ColorType, Compression, Decoder, Encoder};
use std::io::Cursor;
use workloads::{codec, picture};

fn main() {
    let pixels = picture(1000, 800, 3);
    let encode = || {
        let mut file = Vec::new();
        let mut encoder = Encoder::new(&mut file, 1000, 800);
        encoder.set_color(ColorType::Rgb);
        encoder.set_compression(Compression::Fast);
        encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
        file
    };
    let decode = |file: &[u8]| {
        let mut decoded = vec![0; pixels.len()];
        Decoder::new(Cursor::new(file)).read_info().unwrap().next_frame(&mut decoded).unwrap();
        decoded
    };
    codec(("encode", encode), ("decode", decode), 2);
}
