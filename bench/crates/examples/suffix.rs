//! Builds the suffix array of 50 kB of text, and its common-prefix lengths.

use crate_workloads::{repeat, text};
use suffix::SuffixTable;

fn main() {
    let text = text(50_000, 1);
    repeat(|| {
        let suffixes = SuffixTable::new(text.as_str());
        (suffixes.lcp_lens(), suffixes.table().to_vec())
    });
}
