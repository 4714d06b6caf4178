//! Encodes a picture as lossless WebP, and decodes it.

use image_webp::{ColorType, WebPDecoder, WebPEncoder};
use std::io::Cursor;
use workloads::{picture, repeat, unknown, workload};

fn main() {
    let pixels = picture(1000, 800, 3);
    let encode = || {
        let mut file = Vec::new();
        WebPEncoder::new(&mut file).encode(&pixels, 1000, 800, ColorType::Rgb8).unwrap();
        file
    };
    match workload().as_str() {
        "encode" => repeat(encode),
        "decode" => {
            let file = encode();
            repeat(|| {
                let mut decoded = vec![0; pixels.len()];
                WebPDecoder::new(Cursor::new(&file)).unwrap().read_image(&mut decoded).unwrap();
                decoded
            });
        }
        name => unknown(name),
    }
}
