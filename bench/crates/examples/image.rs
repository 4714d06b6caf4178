//! Resizes, blurs, sharpens, rotates and greys a picture.

use crate_workloads::{picture, repeat};
use image::{RgbImage, imageops};

fn main() {
    let photo = RgbImage::from_raw(240, 180, picture(240, 180, 3)).unwrap();
    let sharpen = [0.0, -1.0, 0.0, -1.0, 5.0, -1.0, 0.0, -1.0, 0.0];
    repeat(|| {
        [
            imageops::resize(&photo, 160, 120, imageops::Triangle).into_raw(),
            imageops::blur(&photo, 1.0).into_raw(),
            imageops::filter3x3(&photo, &sharpen).into_raw(),
            imageops::rotate90(&photo).into_raw(),
            imageops::flip_horizontal(&photo).into_raw(),
            imageops::grayscale(&photo).into_raw(),
        ]
    });
}
