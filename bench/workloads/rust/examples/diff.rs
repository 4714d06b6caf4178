//! Compares two revisions of a document line by line.

use workloads::{repeat, revisions};

fn main() {
    let (old, new) = revisions(1800);
    let summary = |line: &diff::Result<&str>| match line {
        diff::Result::Both(text, _) => ('=', text.len()),
        diff::Result::Left(text) => ('-', text.len()),
        diff::Result::Right(text) => ('+', text.len()),
    };
    repeat(|| diff::lines(&old, &new).iter().map(summary).collect::<Vec<_>>());
}
