//! Decodes FLAC. The crate has no encoder, so a minimal one makes the input.

use workloads::{noise, repeat, times};

const BLOCK: usize = 4096;
/// A linear predictor, in units of 1/1024, for the latest sample first.
const PREDICTOR: [i32; 8] = [900, 350, 40, -110, -120, -70, -10, 40];
const RICE: u32 = 6;

#[derive(Default)]
struct Bits {
    bytes: Vec<u8>,
    used: usize,
}

impl Bits {
    fn put(&mut self, width: u32, value: i32) {
        for place in (0..width).rev() {
            self.bytes.resize(self.used / 8 + 1, 0);
            self.bytes[self.used / 8] |=
                ((value >> place.min(31)) as u8 & 1) << (7 - self.used % 8);
            self.used += 1;
        }
    }

    fn put_all(&mut self, fields: &[(u32, i32)]) {
        fields.iter().for_each(|&(width, value)| self.put(width, value));
    }

    /// Pads to a whole byte, and appends the CRC of all that came before.
    fn seal(&mut self, width: u32, polynomial: i32) {
        self.used = 8 * self.bytes.len();
        let step = |crc: i32, _| crc << 1 ^ if crc >> (width - 1) == 1 { polynomial } else { 0 };
        let feed = |crc, &byte: &u8| (0..8).fold(crc ^ i32::from(byte) << (width - 8), step);
        self.put(width, self.bytes.iter().fold(0, feed));
    }
}

/// One frame of 16-bit mono sound at 44.1 kHz.
fn frame(number: usize, samples: &[i32]) -> Vec<u8> {
    let mut bits = Bits::default();
    bits.put_all(&[(16, 0xfff8), (8, 0xc9), (8, 0x08), (8, number as i32)]);
    bits.seal(8, 0x107);
    bits.put(8, (0x20 + PREDICTOR.len() as i32 - 1) << 1);
    samples[..PREDICTOR.len()].iter().for_each(|&sample| bits.put(16, sample));
    bits.put_all(&[(4, 11), (5, 10)]);
    PREDICTOR.iter().for_each(|&weight| bits.put(12, weight));
    bits.put_all(&[(6, 0), (4, RICE as i32)]);
    for window in samples.windows(PREDICTOR.len() + 1) {
        let (sample, past) = window.split_last().unwrap();
        let guess: i32 = past.iter().rev().zip(PREDICTOR).map(|(old, weight)| old * weight).sum();
        let error = sample - (guess >> 10);
        let folded = error << 1 ^ error >> 31;
        bits.put_all(&[((folded >> RICE) as u32 + 1, 1), (RICE, folded)]);
    }
    bits.seal(16, 0x18005);
    bits.bytes
}

fn main() {
    let sample = |(at, hiss): (usize, u32)| {
        let phase = at as f64 * (0.02 + (at / 11_025 % 7) as f64 * 0.005);
        (4000.0 * phase.sin() + 900.0 * (3.0 * phase).sin()) as i32 + (hiss % 64) as i32
    };
    let sound: Vec<i32> = noise(1).enumerate().map(sample).take(40 * BLOCK).collect();
    let mut header = Bits::default();
    header.put_all(&[(8, 0x80), (24, 34), (16, BLOCK as i32), (16, BLOCK as i32), (48, 0)]);
    header.put_all(&[(20, 44_100), (3, 0), (5, 15), (36, sound.len() as i32), (128, 0)]);
    let mut file = [b"fLaC", &header.bytes[..]].concat();
    file.extend(sound.chunks(BLOCK).enumerate().flat_map(|(at, block)| frame(at, block)));
    let decode = || {
        let mut reader = claxon::FlacReader::new(&file[..]).unwrap();
        let (mut frames, mut heard) = (reader.blocks(), Vec::new());
        while let Some(block) = frames.read_next_or_eof(Vec::new()).unwrap() {
            heard.extend_from_slice(block.channel(0));
        }
        assert!(heard == sound);
        heard
    };
    repeat(|| times(6, decode));
}
