//! Encodes a colour picture at quality 85.

use crate_workloads::{picture, repeat};
use jpeg_encoder::{ColorType, Encoder};

fn main() {
    let pixels = picture(480, 360, 3);
    repeat(|| {
        let mut file = Vec::new();
        Encoder::new(&mut file, 85).encode(&pixels, 480, 360, ColorType::Rgb).unwrap();
        file
    });
}
