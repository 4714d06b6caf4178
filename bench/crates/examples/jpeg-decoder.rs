//! Decodes a colour picture, small enough that the decoder starts no threads.

use crate_workloads::{picture, repeat};
use jpeg_encoder::{ColorType, Encoder};

fn main() {
    let mut file = Vec::new();
    Encoder::new(&mut file, 85).encode(&picture(128, 128, 3), 128, 128, ColorType::Rgb).unwrap();
    repeat(|| jpeg_decoder::Decoder::new(file.as_slice()).decode().unwrap());
}
