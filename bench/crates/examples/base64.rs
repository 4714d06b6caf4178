//! Encodes and decodes 200 kB.

use base64::{Engine, engine::general_purpose::STANDARD};
use crate_workloads::{picture, repeat};

fn main() {
    let data = picture(500, 400, 1);
    repeat(|| {
        let encoded = STANDARD.encode(&data);
        (STANDARD.decode(&encoded).unwrap(), encoded)
    });
}
