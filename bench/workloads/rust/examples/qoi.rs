//! Encodes a picture as QOI, and decodes it.

use workloads::{picture, repeat, times};

fn main() {
    let pixels = picture(600, 400, 3);
    repeat(|| {
        times(4, || {
            let file = qoi::encode_to_vec(&pixels, 600, 400).unwrap();
            (qoi::decode_to_vec(&file).unwrap().1, file)
        })
    });
}
