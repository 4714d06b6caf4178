//! Compares two revisions of a document line by line, with three algorithms.

use similar::{Algorithm, TextDiff};
use workloads::{repeat, revisions, unknown, workload};

fn main() {
    let (algorithm, lines) = match workload().as_str() {
        "myers" => (Algorithm::Myers, 20_000),
        "patience" => (Algorithm::Patience, 12_000),
        "lcs" => (Algorithm::Lcs, 1500),
        name => unknown(name),
    };
    let (old, new) = revisions(lines);
    repeat(|| TextDiff::configure().algorithm(algorithm).diff_lines(&old, &new).ops().to_vec());
}
