//! Encodes blocks with 32 parity bytes, damages them and repairs them.

use crate_workloads::{picture, repeat};
use reed_solomon::{Decoder, Encoder};

fn main() {
    let data = picture(223, 20, 1);
    let (encoder, decoder) = (Encoder::new(32), Decoder::new(32));
    let round_trip = |block| {
        let mut sent = encoder.encode(block);
        sent.iter_mut().step_by(25).for_each(|byte| *byte ^= 0x5a);
        decoder.correct(&sent, None).unwrap().to_vec()
    };
    repeat(|| data.chunks(223).map(round_trip).collect::<Vec<_>>());
}
