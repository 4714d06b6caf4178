//! Compares two revisions of a document character by character.

use dissimilar::Chunk;
use workloads::{repeat, revisions};

fn main() {
    let (old, new) = revisions(600);
    let summary = |chunk: &Chunk| match chunk {
        Chunk::Equal(text) => ('=', text.len()),
        Chunk::Delete(text) => ('-', text.len()),
        Chunk::Insert(text) => ('+', text.len()),
    };
    repeat(|| dissimilar::diff(&old, &new).iter().map(summary).collect::<Vec<_>>());
}
