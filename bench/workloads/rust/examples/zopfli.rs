//! Deflates text with three rounds of search.

use std::num::NonZeroU64;
use workloads::{repeat, text};
use zopfli::{Format, Options};

fn main() {
    let text = text(12_000, 1);
    let options = Options { iteration_count: NonZeroU64::new(3).unwrap(), ..Options::default() };
    repeat(|| {
        let mut packed = Vec::new();
        zopfli::compress(options, Format::Deflate, text.as_bytes(), &mut packed).unwrap();
        packed
    });
}
