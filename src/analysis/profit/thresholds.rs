//! The numbers behind every decision about profit. Costs are in additions, and sizes in
//! instructions. They were tuned on `scripts/bench kernels` and `scripts/bench crates`.

// Iterations

/// Assumed of a loop about which nothing is known.
pub const ASSUMED_TRIPS: f64 = 24.0;
/// The same, for a loop that ends when it finds something in the data.
pub const ASSUMED_SEARCH: f64 = 6.0;
/// The share of a loop's iterations in which a conditional block is assumed to run.
pub const CONDITIONAL_SHARE: f64 = 0.5;

// Costs

/// An instruction that usually folds into another.
pub const FOLDED_COST: f64 = 0.25;
/// A test and its branch.
pub const TEST_COST: f64 = 2.0;
/// What one counts for that only looks like a check: it may be how the loop usually ends.
pub const DOUBTFUL_TEST_COST: f64 = 1.0;
pub const DIVISION_COST: f64 = 6.0;
/// A division in a guard, where nothing else runs beside it.
pub const GUARD_DIVISION_COST: f64 = 8.0;
/// `memcpy` and its kin.
pub const BLOCK_COPY_COST: f64 = 10.0;
pub const CALL_COST: f64 = 25.0;

// Guards

/// A value with a range this small is worth a guard on the whole range: a table indexed by a byte.
pub const SMALL_RANGE: u128 = 1 << 15;
/// A bound on a varying step that is larger than this is no basis for a guard.
pub const LARGEST_LIKELY_STEP: i128 = 64;
/// Any other is, if so many of the largest step fit below the limit, as in a checked sum.
pub const FEWEST_SUMMED: i128 = 1 << 12;
/// A factor this large in a guard comes from the range of a type, and not from the program.
pub const FAR_FETCHED: i128 = (1 << 31) - 1;
/// An atom is never limited to fewer bits than this: such a guard would seldom be true.
pub const FEWEST_BITS: u32 = 12;
/// What is left of the cost of an instruction that LLVM hoists out of the loop around the guard.
pub const HOISTED_SHARE: f64 = 0.25;
/// How often the options of an `or` after the first are assumed to be evaluated.
pub const LATER_OPTIONS_SHARE: f64 = 0.4;
/// What entering a copy costs besides its guard: moves, and the prologue of an unrolled loop.
pub const ENTRY_COST: f64 = 2.0;
/// A guard of more instructions is shortened by bounds on magnitudes, if that halves it.
pub const LONG_GUARD: f64 = 60.0;
/// No such bound is below this.
pub const LEAST_MAGNITUDE: i128 = 1 << 24;
/// The most instructions in a guard.
pub const LARGEST_GUARD: f64 = 400.0;
/// A guard that this many iterations repay needs no test of the loop's length before it.
pub const PROMPT_REPAYMENT: f64 = 2.0;
/// A loop that may leave at once, and cannot run more iterations than this, repays no other guard.
pub const SHORTEST_SEARCH: i128 = 8;
/// Nor does such a loop repay a guard that takes more iterations than this.
pub const LATEST_REPAYMENT: f64 = 8.0;
/// The most iterations that are peeled before a guard, and the most instructions in them.
pub const MOST_PEELED: usize = 4;
pub const LARGEST_PEELED: usize = 64;
/// A copy has to save this many times what its guard costs.
pub const GUARD_MARGIN: f64 = 1.5;
/// A split whose main part can have no more iterations than this is not made.
pub const SHORTEST_SPLIT: i128 = 3;

// Copies

/// What a saving counts for in a loop that may then be vectorized.
pub const VECTOR_BONUS: f64 = 4.0;
/// What a gain counts for in a loop inside another.
pub const NESTED_BONUS: f64 = 1.5;
/// How much more is asked of a loop that may end at once, having paid for its guard.
pub const SEARCH_PENALTY: f64 = 1.25;
/// More is asked of a copy that adds more instructions than this, its guard included, and in
/// proportion.
pub const SMALL_COPY: f64 = 48.0;
/// So is more of a copy whose guard is larger than the loop by this much.
pub const GUARD_SLACK: f64 = 48.0;
/// What a peeled iteration counts for in that size: it has no phis, and its counters fold.
pub const PEELED_SHARE: f64 = 0.5;
/// This many times the least gain is enough for a copy of any size.
pub const GREAT_GAIN: f64 = 3.0;
/// By default `tl-bce` may grow a function by this percentage, or by so many instructions if that is
/// more: enough for a few copies of any kernel.
pub const GROWTH: (usize, usize) = (100, 700);
/// The part of that which copies without a great gain may use.
pub const MODEST_GROWTH: (usize, usize) = (10, 200);
/// By default `tl-bce` copies no nest with more instructions, or more levels.
pub const LARGEST_CHECKED_NEST: u32 = 2000;
pub const TALLEST_CHECKED_NEST: usize = 4;
/// The most levels in a nest that gets a trial.
pub const TALLEST_TRIAL: usize = 3;
/// A nest is copied for its inner loops if it is at most twice their size, plus this.
pub const NEST_SLACK: usize = 40;
/// The most instructions, and the most levels, in a nest that is copied for an overlap test alone.
pub const LARGEST_OVERLAP_NEST: usize = 300;
pub const TALLEST_OVERLAP_NEST: usize = 3;
/// The percentage of such a loop's work that the hoisted accesses have to be.
pub const OVERLAP_GAIN: f64 = 15.0;
/// The same, before LLVM's vectorizer. A load that hits the cache costs little unless it keeps
/// the loop scalar.
pub const OVERLAP_GAIN_BEFORE_VECTORIZER: f64 = 40.0;

// Runs of checks

/// The most checks in a chain.
pub const LONGEST_RUN: usize = 64;
/// The fewest that one test has to replace in a loop. Elsewhere it is one more.
pub const FEWEST_MERGED: usize = 3;
/// The instructions that the old chain may keep for each, besides those checks.
pub const KEPT_PER_MERGED: usize = 4;

// Vectors

pub const FEWEST_VECTOR_TRIPS: f64 = 8.0;
/// In bytes.
pub const LONGEST_VECTOR_STEP: i128 = 32;

// Unrolling

/// The instructions that an unrolled loop may have, unless `size=N` says otherwise. Past this the
/// loop's own two or three instructions are too small a share to matter.
pub const UNROLLED_SIZE: u32 = 96;
/// Full unrolling also folds the counter into constants, so it may be this many times as large.
pub const FULL_UNROLL_BONUS: usize = 3;
/// The largest factor that the budget picks. The remainder loop runs up to that many iterations.
pub const LARGEST_FACTOR: usize = 8;
/// The most iterations that are unrolled fully without a pragma.
pub const MOST_UNROLLED_TRIPS: usize = 32;

// Strength reduction and rotation

/// A loop known to be shorter than this is not worth preparing a division for.
pub const FEWEST_DIVISIONS: f64 = 6.0;
/// The work that one narrow division can hide behind.
pub const DIVISION_SHADOW: f64 = 24.0;
/// From this many arrays on, one shared index is better than a pointer for each.
pub const SHARING_FROM: usize = 3;
/// The registers left for everything but recurrences.
pub const RESERVED_REGISTERS: usize = 3;
/// The most instructions that rotation copies. `i < n && a[i] != b[i]` takes about a dozen before
/// clean-up.
pub const LONGEST_TEST: u32 = 24;
