//! Inputs and a driver for the workloads. Each example exercises the crate that it is named after
//! and takes one argument, the number of repetitions.

use std::hash::{DefaultHasher, Hash, Hasher};

/// The same pseudo-random numbers on every run.
pub fn noise(mut state: u32) -> impl Iterator<Item = u32> {
    std::iter::repeat_with(move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        state >> 8
    })
}

/// Words from a small vocabulary, some far commoner than others, as in prose.
pub fn text(len: usize, seed: u32) -> String {
    let mut text = String::new();
    for draw in noise(seed) {
        let word = (draw % 1000).pow(3) / 1_000_000;
        let letters = noise(word).take(2 + word as usize % 7);
        text.extend(letters.map(|letter| char::from(b'a' + (letter % 26) as u8)));
        text.push(' ');
        if text.len() >= len {
            break;
        }
    }
    text.truncate(len);
    text
}

/// Gradients, edges and a little grain, as in a photograph.
pub fn picture(width: usize, height: usize, channels: usize) -> Vec<u8> {
    let sample = |(at, grain): (usize, u32)| {
        let (channel, x, y) = (at % channels, at / channels % width, at / channels / width);
        let tile = (x / 37 + y / 29) % 3 * 40;
        (tile + (x * (channel + 1) + y * 2) / 8 % 150 + grain as usize % 12) as u8
    };
    (0..width * height * channels).zip(noise(1)).map(sample).collect()
}

/// Repeats `work` and prints a hash of its last result.
pub fn repeat<R: Hash>(mut work: impl FnMut() -> R) {
    let word = std::env::args().nth(1);
    let repetitions = word.map_or(1, |word| word.parse().expect("repetitions must be a number"));
    let mut last = None;
    for _ in 0..repetitions {
        last = Some(std::hint::black_box(work()));
    }
    let mut hasher = DefaultHasher::new();
    last.hash(&mut hasher);
    println!("{:016x}", hasher.finish());
}
