//! Uses no library. Its size is taken from that of the other drivers.

use workloads::{repeat, text, workload};

fn main() {
    let name = workload();
    repeat(|| text(name.len(), 1));
}
