//! What the drivers share. A program runs the workload that it is named after, as often as its
//! argument says, and prints a checksum. With 0 it only makes the input.

#[path = "../../../crates/src/lib.rs"]
mod common;

pub use common::{noise, picture, repeat, text};

/// The name under which the program was started.
pub fn workload() -> String {
    let path = std::env::args().next().unwrap_or_default();
    path.rsplit('/').next().unwrap_or_default().to_owned()
}

pub fn unknown(name: &str) -> ! {
    panic!("no workload has the name of this program, {name}")
}

/// Does `work` several times, for work that is too short otherwise. Returns the last result.
pub fn times<R>(count: usize, mut work: impl FnMut() -> R) -> Option<R> {
    (0..count).fold(None, |_, _| Some(std::hint::black_box(work())))
}

/// A document and its revision, in which some lines are dropped, added or reworded.
/// Blank and repeated lines are common, as in source code.
pub fn revisions(lines: usize) -> (String, String) {
    let line = |draw: u32| match draw % 8 {
        0 => "\n".to_owned(),
        1 | 2 => text(12, draw % 40) + "\n",
        _ => text(20 + draw as usize % 50, draw) + "\n",
    };
    let (mut old, mut new) = (String::new(), String::new());
    for (draw, fate) in noise(1).zip(noise(2)).take(lines) {
        let original = line(draw);
        old += &original;
        new += &match fate % 25 {
            0 => String::new(),
            1 => original + &line(fate),
            2 | 3 => original.replacen(' ', " rather ", 1),
            _ => original,
        };
    }
    (old, new)
}

/// Runs the two workloads of a codec, each given with its name. A repetition of the second decodes
/// what the first has encoded `decodings` times.
pub fn codec(
    (encoding, encode): (&str, impl Fn() -> Vec<u8>),
    (decoding, decode): (&str, impl Fn(&[u8]) -> Vec<u8>),
    decodings: usize,
) {
    let name = workload();
    if name == encoding {
        repeat(encode);
    } else if name == decoding {
        let encoded = encode();
        repeat(|| times(decodings, || decode(&encoded)));
    } else {
        unknown(&name);
    }
}

pub fn read_all(mut reader: impl std::io::Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}
