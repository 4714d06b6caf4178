//! Arithmetic over true integers. Nothing here knows LLVM, or guesses what pays.
//!
//! - `poly`, `interval` and `symbols`: polynomials, the atoms that they are made of, and what holds
//!   of an atom whatever happens.
//! - `fact`: all else that may be known. It comes from the caller, for one place in a program.
//! - `solve`: from "this is never negative" to a proof, a [`Guard`], or an [`Obstacle`].
//! - `trips`: the iteration in which a loop's test first fails.
//! - `safe_space`: the iterations in which a guard that mentions the iteration is true.
//! - `magnitude` and `quotients`: cheaper guards in the place of many products, or of a division.
//! - `fit` and `lower`: evaluating a guard in machine words, without overflow.
//! - `exact` and `long_division`: other computations that are written out as machine operations.

pub mod exact;
mod fact;
mod fit;
mod guard;
mod interval;
mod long_division;
mod lower;
mod magnitude;
mod poly;
mod quotients;
pub mod safe_space;
mod show;
mod solve;
mod symbols;
#[cfg(test)]
mod tests;
pub mod trips;

pub use fact::{Bit, Case, Fact, Known, Origin};
pub use fit::{Limits, Machine};
pub use guard::Guard;
pub use interval::{Interval, Sign};
pub use long_division::long_division;
pub use lower::{Emitter, Lowering, Operation};
pub use magnitude::by_magnitudes;
pub use poly::{AtomId, Poly};
pub use quotients::dividing_last;
pub use show::Printer;
pub use solve::{Advice, Answer, Extreme, Obstacle, Outlook, Premises, Proof, Reach, Solver};
pub use symbols::{Atom, Level, Symbols};
