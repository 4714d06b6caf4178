//! Compares two revisions of a document line by line, with two algorithms.

use imara_diff::{Algorithm, Diff, InternedInput};
use workloads::{repeat, revisions, times, unknown, workload};

fn main() {
    let algorithm = match workload().as_str() {
        "myers" => Algorithm::Myers,
        "histogram" => Algorithm::Histogram,
        name => unknown(name),
    };
    let (old, new) = revisions(10_000);
    let compare = || {
        let input = InternedInput::new(old.as_str(), new.as_str());
        let mut diff = Diff::compute(algorithm, &input);
        diff.postprocess_lines(&input);
        diff.hunks().map(|hunk| (hunk.before, hunk.after)).collect::<Vec<_>>()
    };
    repeat(|| times(5, compare));
}
