//! Four distances between pairs of lines.

use crate_workloads::{repeat, text};

fn main() {
    let lines: Vec<String> = (0..40).map(|seed| text(60 + seed as usize, seed)).collect();
    let distances = |pair: &[String]| {
        let (a, b) = (&pair[0], &pair[1]);
        let edits = [strsim::levenshtein, strsim::osa_distance, strsim::damerau_levenshtein];
        (edits.map(|distance| distance(a, b)), strsim::jaro_winkler(a, b).to_bits())
    };
    repeat(|| lines.windows(2).map(distances).collect::<Vec<_>>());
}
