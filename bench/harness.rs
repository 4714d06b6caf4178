//! Harness for the Rust kernels. Usage: `./kernel [repetitions [short]]`.
//!
//! `--cfg unchecked` builds a kernel without its checks. With `short`, one buffer is too short:
//! the kernel must panic, and the panic's message and all memory at that moment are printed.
#![allow(dead_code, unused_macros, reason = "no kernel uses all of the harness")]

use std::panic::{AssertUnwindSafe, catch_unwind};

/// `slice[index]`, to read.
#[cfg(not(unchecked))]
macro_rules! at {
    ($slice:expr, $index:expr) => {
        $slice[$index]
    };
}
#[cfg(unchecked)]
macro_rules! at {
    ($slice:expr, $index:expr) => {
        *unsafe { $slice.get_unchecked($index) }
    };
}

/// `slice[index]`, to write.
#[cfg(not(unchecked))]
macro_rules! at_mut {
    ($slice:expr, $index:expr) => {
        $slice[$index]
    };
}
#[cfg(unchecked)]
macro_rules! at_mut {
    ($slice:expr, $index:expr) => {
        *unsafe { $slice.get_unchecked_mut($index) }
    };
}

/// The same pseudo-random numbers on every run.
pub fn noise(len: usize, seed: u64) -> impl Iterator<Item = u32> {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (0..len).map(move |_| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 32) as u32
    })
}

/// A value that can be folded into a checksum.
pub trait Digest {
    fn digest(&self, sum: u64) -> u64;
}

macro_rules! digest_integers {
    ($($integer:ty),*) => {$(
        impl Digest for $integer {
            fn digest(&self, sum: u64) -> u64 {
                (sum.rotate_left(5) ^ *self as u64).wrapping_mul(0x0100_0000_01b3)
            }
        }
    )*};
}
digest_integers!(u8, i16, u16, i32, u32, u64, usize);

impl Digest for () {
    fn digest(&self, sum: u64) -> u64 {
        sum
    }
}

impl Digest for f32 {
    fn digest(&self, sum: u64) -> u64 {
        self.to_bits().digest(sum)
    }
}

impl<T: Digest> Digest for Vec<T> {
    fn digest(&self, sum: u64) -> u64 {
        self.iter().fold(sum, |sum, item| item.digest(sum))
    }
}

/// Whether this is the run in which a check must fail.
pub fn short() -> bool {
    std::env::args().nth(2).is_some_and(|word| word == "short")
}

/// Calls the kernel as often as the command line says, and returns a checksum of its results.
pub fn repeat<R: Digest>(mut call: impl FnMut() -> R) -> u64 {
    if short() {
        if cfg!(unchecked) {
            panic!("`short` needs the checked build");
        }
        let outcome = catch_unwind(AssertUnwindSafe(call));
        assert!(outcome.is_err(), "the kernel should have panicked");
        return 1;
    }
    let word = std::env::args().nth(1);
    let repetitions = word.map_or(1, |word| word.parse().expect("repetitions must be a number"));
    (0..repetitions).fold(1, |sum, _| call().digest(sum))
}

/// Prints one checksum of the kernel's results and of the memory that it could reach.
pub fn report(results: u64, memory: &[&dyn Digest]) {
    let sum = memory.iter().fold(results, |sum, part| part.digest(sum));
    println!("{sum:016x}");
}
