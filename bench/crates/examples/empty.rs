//! No crate at all: the code that every workload carries, which code sizes leave out.

fn main() {
    let text = crate_workloads::text(100, 1);
    crate_workloads::repeat(|| text.clone());
}
