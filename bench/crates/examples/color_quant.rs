//! Learns a palette of 256 colours and maps a picture to it.

use color_quant::NeuQuant;
use crate_workloads::{picture, repeat};

fn main() {
    let pixels = picture(160, 120, 4);
    repeat(|| {
        let palette = NeuQuant::new(10, 256, &pixels);
        let indices: Vec<usize> = pixels.chunks(4).map(|pixel| palette.index_of(pixel)).collect();
        (indices, palette.color_map_rgba())
    });
}
